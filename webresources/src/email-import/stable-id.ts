const FNV_OFFSET = 0x6c62272e07bb014262b821756295c58dn;
const FNV_PRIME = 0x1000000000000000000013bn;

/**
 * The same row id for the same key, so that the service itself refuses a second copy, even from two imports at once.
 * The hash is 128-bit FNV-1a, since `crypto.subtle` is missing on a server without HTTPS.
 */
export function stableId(table: string, key: string): string {
  let hash = FNV_OFFSET;
  for (const byte of new TextEncoder().encode(`${key} ${table}`))
    hash = BigInt.asUintN(128, (hash ^ BigInt(byte)) * FNV_PRIME);
  return hash
    .toString(16)
    .padStart(32, "0")
    .replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}
