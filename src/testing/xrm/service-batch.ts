import { newId } from "./model/values.js";
import { API_PATH, type ServiceRequest } from "./service-request.js";

const CRLF = "\r\n";
/** A reply's status line, its headers, and its body up to the next boundary. */
const REPLY_PART = /^HTTP\/1\.1 (\d{3})[^\r]*\r\n((?:[^\r]+\r\n)*)\r\n([^]*?)(?:\r\n)?^--/gm;

/** One `$batch` for these requests, of which an inner array is a change set. */
export function toBatchRequest(url: string, requests: (ServiceRequest | ServiceRequest[])[]): ServiceRequest {
  let contentId = 0;
  const toPart = ({ method = "GET", path, body, headers }: ServiceRequest): string =>
    [
      "Content-Type: application/http",
      "Content-Transfer-Encoding: binary",
      `Content-ID: ${++contentId}`,
      "",
      `${method} ${url}${API_PATH}${path} HTTP/1.1`,
      ...Object.entries({ "Content-Type": "application/json", ...headers }).map((header) => header.join(": ")),
      "",
      body === undefined ? "" : JSON.stringify(body),
    ].join(CRLF);
  const toChangeSet = (changes: ServiceRequest[]): string => {
    const { type, text } = multipart("changeset", changes.map(toPart));
    return [`Content-Type: ${type}`, "", text].join(CRLF);
  };
  const parts = requests.map((item) => (Array.isArray(item) ? toChangeSet(item) : toPart(item)));
  const { type, text } = multipart("batch", parts);
  return { method: "POST", path: "$batch", body: text + CRLF, headers: { "Content-Type": type } };
}

function multipart(name: string, parts: string[]): { type: string; text: string } {
  const boundary = `${name}_${newId()}`;
  const lines = [...parts.flatMap((part) => [`--${boundary}`, part]), `--${boundary}--`];
  return { type: `multipart/mixed; boundary=${boundary}`, text: lines.join(CRLF) };
}

export async function readBatchReply(reply: Response): Promise<Response[]> {
  return [...(await reply.text()).matchAll(REPLY_PART)].map(([, status, head = "", body = ""]) => {
    const headers = [...head.matchAll(/^([^:\r\n]+): *(.*)$/gm)].map(([, name = "", value = ""]): [string, string] => [
      name,
      value,
    ]);
    const response = new Response(body.trim() || null, { status: Number(status), headers });
    // A native read takes turns of the event loop that a verb could not wait for.
    return Object.assign(response, { text: async () => body, json: async () => JSON.parse(body) as unknown });
  });
}
