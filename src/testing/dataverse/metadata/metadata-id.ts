/** A GUID that depends only on the name, so that defined metadata is the same on every run. */
export function metadataId(name: string): string {
  const hex = [1, 2, 3, 4]
    .map((round) => {
      let hash = Math.imul(0x811c9dc5, round);
      for (let index = 0; index < name.length; index++) hash = Math.imul(hash ^ name.charCodeAt(index), 0x01000193);
      return (hash >>> 0).toString(16).padStart(8, "0");
    })
    .join("");
  return hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}
