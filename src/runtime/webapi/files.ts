import { columnOf } from "../schema/names.js";
import type { TableTypes } from "../schema/table-types.js";
import { connectionOf } from "./connection.js";
import type { DataverseError } from "./transport/dataverse-error.js";
import type { CallOptions } from "./transport/client-options.js";
import { unreadable, type Reply } from "./transport/http-reply.js";
import { rowPath } from "./row-path.js";
import type { AnyClient, ClientWith } from "./typed-client.js";
import type { FileName, OwnRow } from "./write/typed-writes.js";
import type { RowReference } from "./untyped-client.js";

export interface FileContent {
  name: string;
  bytes: Uint8Array;
  mimeType?: string;
}

export interface FileOptions extends CallOptions {
  /** Called after each chunk, with numbers of bytes. */
  onProgress?: (progress: { done: number; total: number }) => void;
}

/** The size that the service recommends. */
const CHUNK_SIZE = 4 * 1024 * 1024;

function columnPath(api: AnyClient, row: RowReference, column: string, options: CallOptions): Promise<string> {
  return connectionOf(api).resolve((scope) => {
    columnOf(scope.table(row.entityType), column);
    return `${rowPath(scope, row.entityType, row.id)}/${column}`;
  }, options);
}

/** Stores a file in a file or image column. What was there stays until the last chunk has arrived. */
export function uploadFile<Tables extends TableTypes, const Owner>(
  api: ClientWith<Tables>,
  row: OwnRow<Tables, Owner>,
  column: FileName<Tables, Owner>,
  file: File | FileContent,
  options?: FileOptions,
): Promise<void>;
export async function uploadFile(
  api: AnyClient,
  row: RowReference,
  column: string,
  file: File | FileContent,
  options: FileOptions = {},
): Promise<void> {
  const { transport } = connectionOf(api);
  const { name } = file;
  // A file from another frame is no instance of this frame's class.
  const isFile = "slice" in file;
  if (!name || !(isFile || file.bytes)) throw new Error("uploadFile takes a File, or { name, bytes }");
  const content = isFile ? file : new Blob([file.bytes as Uint8Array<ArrayBuffer>]);
  const total = content.size;
  let path = `${await columnPath(api, row, column, options)}?x-ms-file-name=${encodeURIComponent(name)}`;
  // The header beats the query parameter, but can hold only ASCII.
  const named: Record<string, string> = /^[ -~]+$/.test(name) ? { "x-ms-file-name": name } : {};
  const patch = (headers: Record<string, string>, body?: BodyInit): Promise<Reply> =>
    transport.send({ method: "PATCH", path, headers: { ...named, ...headers }, body }, options);

  const isChunked = total > CHUNK_SIZE;
  let size = CHUNK_SIZE;
  if (isChunked) {
    const reply = await patch({ "x-ms-transfer-mode": "chunked" });
    const location = reply.headers.get("Location");
    if (!location) throw unreadable(reply);
    path = location;
    size = Number(reply.headers.get("x-ms-chunk-size")) || size;
  }
  let done = 0;
  do {
    const end = Math.min(done + size, total);
    const range: Record<string, string> = isChunked ? { "Content-Range": `bytes ${done}-${end - 1}/${total}` } : {};
    await patch({ "Content-Type": "application/octet-stream", ...range }, await content.slice(done, end).arrayBuffer());
    done = end;
    options.onProgress?.({ done, total });
  } while (done < total);
}

/** The content of a file or image column. An image comes in full size, if that is kept, unless `thumbnail` is set. */
export function downloadFile<Tables extends TableTypes, const Owner>(
  api: ClientWith<Tables>,
  row: OwnRow<Tables, Owner>,
  column: FileName<Tables, Owner>,
  options?: FileOptions & { thumbnail?: boolean },
): Promise<FileContent>;
export async function downloadFile(
  api: AnyClient,
  row: RowReference,
  column: string,
  options: FileOptions & { thumbnail?: boolean } = {},
): Promise<FileContent> {
  const { transport, resolve } = connectionOf(api);
  const base = `${await columnPath(api, row, column, options)}/$value`;
  // Of the two types, only an image is also text: its thumbnail, in base64.
  const isImage = await resolve((scope) => columnOf(scope.table(row.entityType), column) === "text", options);
  let path = isImage && !options.thumbnail ? `${base}?size=full` : base;
  const readFrom = (start: number): Promise<Reply> =>
    transport.send({ path, headers: { Range: `bytes=${start}-${start + CHUNK_SIZE - 1}` }, binary: true }, options);

  // An empty file has no range to give.
  let reply = await readFrom(0).catch((error: DataverseError) => {
    if (error.status !== 416) throw error;
    return transport.send({ path, binary: true }, options);
  });
  if (reply.status === 204 && path !== base) {
    path = base;
    reply = await readFrom(0);
  }
  if (reply.status === 204) throw new Error(`${row.entityType}.${column} holds no file`);

  const { headers } = reply;
  const sizeOf = (part: Reply): number => Number(part.headers.get("x-ms-file-size") ?? part.bytes?.length);
  const total = sizeOf(reply);
  const bytes = new Uint8Array(total);
  for (let done = 0; ; reply = await readFrom(done)) {
    const chunk = reply.bytes ?? new Uint8Array();
    // Another size means that the file was replaced half-way.
    if (sizeOf(reply) !== total || done + chunk.length > total || (total && !chunk.length)) throw unreadable(reply);
    bytes.set(chunk, done);
    done += chunk.length;
    options.onProgress?.({ done, total });
    if (done === total) break;
  }
  return { name: fileName(headers), bytes, mimeType: headers.get("mimetype") ?? undefined };
}

/** A name that is not ASCII can come as in an e-mail's header: in base64, and in several words. */
function fileName(headers: Reply["headers"]): string {
  return (headers.get("x-ms-file-name") ?? "").replace(/=\?utf-8\?B\?(.*?)\?=\s*/gi, (_, base64: string) =>
    new TextDecoder().decode(Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))),
  );
}

/** Empties a file or image column. */
export function deleteFile<Tables extends TableTypes, const Owner>(
  api: ClientWith<Tables>,
  row: OwnRow<Tables, Owner>,
  column: FileName<Tables, Owner>,
  options?: CallOptions,
): Promise<void>;
export async function deleteFile(
  api: AnyClient,
  row: RowReference,
  column: string,
  options: CallOptions = {},
): Promise<void> {
  const path = await columnPath(api, row, column, options);
  await connectionOf(api).transport.send({ method: "DELETE", path }, options);
}
