/** A request that needs no waiting to be read, unlike a `Request`. */
export interface PlainRequest {
  method: string;
  url: string;
  headers: Record<string, string>;
  body?: string | Uint8Array<ArrayBuffer>;
}

/** A reply that needs no waiting to be read, unlike a `Response`. */
export interface PlainReply {
  status: number;
  statusText: string;
  headers: Record<string, string>;
  body: string | Uint8Array;
}
