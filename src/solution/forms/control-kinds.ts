const KINDS_BY_CLASS_ID = {
  "270bd3db-d9af-4782-9025-509e298dec0a": "lookup",
  "f3015350-44a2-4aa0-97b5-00166532b5e9": "lookup",
  "cbfb742c-14e7-4a17-96bb-1a13f7f64aa2": "partylist",
  "4273edbd-ac1d-40d3-9fb2-095c621b552d": "text",
  "e0dece4b-6fc8-4a8f-a065-082708572369": "multiline",
  "8c10015a-b339-4982-9474-a95fe05631a5": "text",
  "1e1fc551-f7a8-43af-ac34-a8dc35c7b6d4": "text",
  "6f3fb987-393b-4d2d-859f-9d0f0349b6ad": "multiline",
  "ada2203e-b4cd-49be-9ddf-234642b43b52": "email",
  "71716b6c-711e-476c-8ab8-5d11542bfb47": "url",
  "5b773807-9fb2-42db-97c3-7a91eff8adff": "datetime",
  "3ef39988-22bb-4f0b-bbbe-64b5a3748aee": "choice",
  "5d68b988-0661-4db2-bc3e-17598ad3be6c": "choice",
  "4aa28ab7-9c13-4f57-a73d-ad894d048b5f": "choices",
  "67fac785-cd58-4f9f-abb3-4b7ddc6ed5ed": "boolean",
  "b0c6723a-8503-4fd7-bb28-c8a06ac933c2": "boolean",
  "c6d124ca-7eda-4a60-aea9-7fb8d318b68f": "integer",
  "aa987274-ce4e-4271-a803-66164311a958": "integer",
  "7c624a0b-f59e-493d-9583-638d34759266": "integer",
  "671a9387-ca5a-4d1e-8ab7-06e39ddcf6b5": "integer",
  "c3efe0c3-0ec6-42be-8349-cbd9079dfd8e": "decimal",
  "0d2c745a-e5a8-4c8f-ba63-c6d3bb604660": "double",
  "533b9e00-756b-4312-95a0-dc888637ac78": "money",
  "e7a81278-8635-4d9e-8d4d-59480b391c5b": "subgrid",
  "02d4264b-47e2-4b4c-aa95-f439f3f4d458": "subgrid",
  "e616a57f-20e0-4534-8662-a101b5ddf4e0": "kbsearch",
  "9c5ca0a1-ab4d-4781-be7e-8dfbe867b87e": "timer",
  "5c5600e0-1d6e-4205-a272-be80da87fd42": "quickview",
  "06375649-c143-495e-a496-c962e5b4488e": "timeline",
  "9fdf5f91-88b1-47f4-ad53-c11efc01a01d": "webresource",
  "fd2a7985-3187-444e-908d-6624b21f69c0": "iframe",
} as const;

/** What a control's class id says that it is. Where there is metadata, the column's type is the better guide. */
export type ControlKind = (typeof KINDS_BY_CLASS_ID)[keyof typeof KINDS_BY_CLASS_ID] | "unknown";

const TYPES_BY_KIND = {
  lookup: "lookup",
  partylist: "partylist",
  text: "text",
  email: "text",
  url: "text",
  multiline: "memo",
  datetime: "datetime",
  choice: "choice",
  choices: "choices",
  boolean: "boolean",
  integer: "integer",
  decimal: "decimal",
  double: "double",
  money: "money",
} as const;

type ShownType = (typeof TYPES_BY_KIND)[keyof typeof TYPES_BY_KIND];

const kinds = new Map<string, ControlKind>(Object.entries(KINDS_BY_CLASS_ID));

/** FormXml spells a GUID with or without braces, in any case. */
export function plainGuid(guid = ""): string {
  return guid.trim().replace(/[{}]/g, "").toLowerCase();
}

export function controlKind(classId: string | undefined): ControlKind {
  return kinds.get(plainGuid(classId)) ?? "unknown";
}

/** The type of column that a control of this kind edits. */
export function columnTypeOf(kind: ControlKind): ShownType | undefined {
  const types: Partial<Record<ControlKind, ShownType>> = TYPES_BY_KIND;
  return types[kind];
}
