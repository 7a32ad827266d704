import { sha1 } from "@noble/hashes/legacy.js";
import { bytesToHex, hexToBytes, utf8ToBytes } from "@noble/hashes/utils.js";
import type { Publisher, WebResource } from "./solution.js";

/** Environments hold the ids made from this, so it can never change. */
const NAMESPACE = "6f3c1d5e8a474b0c9d21f0b7c4e95a38";

/** A version 5 UUID. Names that differ only in case are one name to Dataverse, and get one id. */
export function idOf(name: string): string {
  const bytes = sha1.create().update(hexToBytes(NAMESPACE)).update(utf8ToBytes(name.toLowerCase())).digest();
  bytes[6] = (bytes[6]! & 0x0f) | 0x50;
  bytes[8] = (bytes[8]! & 0x3f) | 0x80;
  return bytesToHex(bytes.subarray(0, 16)).replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

export function resourceId({ id, name }: WebResource): string {
  return id ?? idOf(name);
}

/** The number that a publisher's choice values start with: from 10000 to 99999. */
export function optionPrefixOf({ prefix, optionPrefix }: Publisher): number {
  return optionPrefix ?? 10_000 + (parseInt(idOf(prefix).slice(0, 8), 16) % 90_000);
}
