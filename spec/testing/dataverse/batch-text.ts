const lines = (...list) => list.flat().join("\r\n");

export function part(method, url, body = undefined, contentId = undefined, headers = []) {
  return lines(
    "Content-Type: application/http",
    "Content-Transfer-Encoding: binary",
    contentId === undefined ? [] : `Content-ID: ${contentId}`,
    "",
    `${method} ${/^\$\d/.test(url) ? "" : "/api/data/v9.2/"}${url} HTTP/1.1`,
    body ? "Content-Type: application/json" : [],
    headers,
    "",
    body ? JSON.stringify(body) : "",
  );
}

const multipart = (boundary, parts) => lines(...parts.map((each) => [`--${boundary}`, each]), `--${boundary}--`);

export const changeSet = (...parts) =>
  lines("Content-Type: multipart/mixed; boundary=b1c", "", multipart("b1c", parts));
export const batch = (...parts) => `${multipart("b1", parts)}\r\n`;
export const BATCH_HEADERS = { "Content-Type": "multipart/mixed; boundary=b1" };
export const statuses = (text) => [...text.matchAll(/^HTTP\/1\.1 (\d+)/gm)].map(([, status]) => Number(status));
