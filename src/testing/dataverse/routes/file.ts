import { badRequest, notSimulated, ServiceError } from "../errors.js";
import { byMethod, type Call } from "../http/call.js";
import { bytesOf } from "../http/message.js";
import { contentReply, emptyReply, jsonReply, type Reply } from "../http/build-reply.js";
import type { Column, Table } from "../metadata/table.js";
import { isFile, type StoredRow, toBase64 } from "../store/values.js";
import { checkFileSize } from "../write/check-value.js";
import { updateRow } from "../write/save-row.js";

const CHUNK_SIZE = 4 * 1024 * 1024;
const BINARY = "application/octet-stream";
const MIME_TYPES = new Map([
  ["txt", "text/plain"],
  ["csv", "text/csv"],
  ["json", "application/json"],
  ["pdf", "application/pdf"],
  ["png", "image/png"],
  ["gif", "image/gif"],
  ["jpg", "image/jpeg"],
  ["jpeg", "image/jpeg"],
]);

export interface FileColumn {
  readonly table: Table;
  readonly row: StoredRow;
  readonly column: Column;
}

export function downloadFile(call: Call, { row, column }: FileColumn): Reply {
  const file = row.values.get(column.name);
  const lacksOriginal = call.query.get("size") === "full" && column.definition.CanStoreFullImage === false;
  if (column.type === "image" && (!file || lacksOriginal)) return emptyReply();
  if (!isFile(file))
    throw new ServiceError(
      404,
      "0x80040217",
      `No file attachment found for attribute: ${column.name} EntityId: ${row.id}.`,
    );
  const { name, bytes } = file;
  // A header is ASCII, so the platform sends any other name as a MIME encoded word.
  const headerName = isAscii(name) ? name : `=?utf-8?B?${toBase64(bytesOf(name))}?=`;
  const headers = {
    "Content-Disposition": `inline; filename=${JSON.stringify(headerName)}`,
    "x-ms-file-name": headerName,
    "x-ms-file-size": String(bytes.length),
    "x-ms-chunk-size": String(CHUNK_SIZE),
    mimetype: MIME_TYPES.get(name.split(".").at(-1)?.toLowerCase() ?? "") ?? BINARY,
  };
  if (call.headers.range === undefined) return contentReply(BINARY, bytes, 200, headers);
  const [, first, last] = /^bytes=(\d+)-(\d*)/.exec(call.headers.range) ?? [];
  const [start, end] = [Number(first), Math.min(last ? Number(last) + 1 : Infinity, bytes.length)];
  if (!(start < end))
    throw new ServiceError(
      416,
      "0x80060888",
      `The range '${call.headers.range}' is not within the file's ${bytes.length} bytes.`,
    );
  return contentReply(BINARY, bytes.subarray(start, end), 206, {
    ...headers,
    "Content-Range": `bytes ${start}-${end - 1}/${bytes.length}`,
  });
}

/** Without `$value` the same bytes come as base64 in JSON. */
export function downloadAsJson(call: Call, target: FileColumn): Reply {
  const reply = downloadFile(call, target);
  if (reply.body === undefined) return reply;
  const { "Content-Type": _, ...headers } = reply.headers;
  return jsonReply({ value: toBase64(bytesOf(reply.body)) }, reply.status, headers);
}

export function changeFile(call: Call, target: FileColumn): Reply {
  return byMethod(call, {
    PATCH: () => upload(call, target),
    PUT: () => upload(call, target),
    DELETE: () => store(call, target, undefined),
  });
}

function upload(call: Call, target: FileColumn): Reply {
  const { org, headers, query } = call;
  if (!isAscii(headers["x-ms-file-name"] ?? ""))
    throw badRequest("The header x-ms-file-name takes only ASCII. Use the query parameter.");
  const token = query.get("sessiontoken");
  if (token !== undefined) return uploadChunk(call, target, token);
  const name = headers["x-ms-file-name"] ?? query.get("x-ms-file-name");
  if (!name) throw badRequest("An upload needs x-ms-file-name, as a header or a query parameter.");
  if (headers["x-ms-transfer-mode"]?.toLowerCase() !== "chunked")
    return store(call, target, { name, bytes: uploadedBytes(call) });
  const session = org.store.newId();
  org.uploads.set(sessionKey(target, session), { name, chunks: [], received: 0 });
  return emptyReply(200, {
    Location: `${call.root}/${target.table.entitySet}(${target.row.id})/${target.column.name}?sessiontoken=${session}`,
    "x-ms-chunk-size": String(CHUNK_SIZE),
    "Accept-Ranges": "bytes",
  });
}

function uploadChunk(call: Call, target: FileColumn, token: string): Reply {
  const session = call.org.uploads.get(sessionKey(target, token));
  if (!session) throw badRequest("The session token belongs to no upload that is under way.");
  const bytes = uploadedBytes(call);
  const [, start = NaN, last = NaN, total = NaN] =
    /^bytes (\d+)-(\d+)\/(\d+)$/.exec(call.headers["content-range"] ?? "")?.map(Number) ?? [];
  // A chunk whose reply was lost may be sent again.
  const isRepeat = last + 1 === session.received && bytes.length === session.chunks.at(-1)?.length;
  if (
    (start !== session.received && !isRepeat) ||
    last - start + 1 !== bytes.length ||
    last >= total ||
    bytes.length > CHUNK_SIZE
  ) {
    throw badRequest(
      `Content-Range must describe the ${bytes.length} bytes sent, at most ${CHUNK_SIZE}, from byte ${session.received}.`,
    );
  }
  checkFileSize(target.column, total);
  if (isRepeat) session.chunks.pop();
  session.chunks.push(bytes);
  session.received = last + 1;
  if (session.received < total) return emptyReply(206);
  const whole = new Uint8Array(total);
  session.chunks.reduce((offset, chunk) => (whole.set(chunk, offset), offset + chunk.length), 0);
  call.org.uploads.delete(sessionKey(target, token));
  return store(call, target, { name: call.headers["x-ms-file-name"] ?? session.name, bytes: whole });
}

function uploadedBytes({ headers, body, log }: Call): Uint8Array {
  if (log.inBatch) throw notSimulated("uploading a file inside a batch");
  if (!headers["content-type"]?.toLowerCase().startsWith(BINARY))
    throw new ServiceError(415, "0x80060888", `An upload's Content-Type must be ${BINARY}.`);
  return bytesOf(body);
}

function store(
  { org }: Call,
  { table, row, column }: FileColumn,
  file: { name: string; bytes: Uint8Array } | undefined,
): Reply {
  updateRow(org, table, row, new Map([[column.name, file ? { ...file, id: org.store.newId() } : null]]));
  return emptyReply();
}

function sessionKey({ row, column }: FileColumn, token: string): string {
  return `${row.id} ${column.name} ${token}`;
}

function isAscii(text: string): boolean {
  return /^[ -~]*$/.test(text);
}
