export function readJson({ fileName, fileContent }: Xrm.Device.CaptureFileResponse): unknown {
  const text = decode(Uint8Array.from(atob(fileContent), (character) => character.charCodeAt(0)));
  if (text === undefined) throw new Error(`${fileName} is neither UTF-8 nor UTF-16. Save it as UTF-8.`);
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new Error(`${fileName} is not valid JSON: ${(cause as Error).message}`, { cause });
  }
}

function decode(bytes: Uint8Array): string | undefined {
  // JSON begins with an ASCII character, so UTF-16 shows even without a byte-order mark.
  const [first, second] = bytes;
  const encoding = first === 0xff || second === 0 ? "utf-16le" : first === 0xfe || first === 0 ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
