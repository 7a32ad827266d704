import { z } from "zod";
import { readVersioned, textLike } from "../files/checked-json.js";
import { environmentSchema, guidSchema } from "./environment.js";
import { ENGLISH, TYPE_NAMES } from "../../solution/door.js";

export const CONFIG_FILE = "formwright.config.json";
export const CONFIG_VERSION = 1;
/** The lowest language code, which is that of Arabic. */
export const MIN_LANGUAGE = 1025;

export const prefixSchema = textLike(
  /^(?!mscrm)[a-z][a-z\d]{1,7}$/i,
  'Use 2 to 8 letters and digits, a letter first, and not "mscrm" at the start.',
);
export const versionSchema = textLike(/^\d{1,9}(\.\d{1,9}){1,3}$/, 'Use 2 to 4 numbers, such as "1.0.0".');
export const uniqueNameSchema = textLike(/^[a-z_]\w{0,64}$/i, 'Use up to 65 letters, digits and "_", no digit first.');
export const tableSchema = textLike(/^[a-z][a-z\d_]*$/, 'Use the logical name, in lower case, such as "account".');

// In "src\new.ts", JSON reads a line break.
const path = textLike(/^[^\0]+$/, "Give a path from the folder of this file.").regex(/^[^\b\f\n\r\t]*$/, {
  error: ({ input }) => `cannot be ${JSON.stringify(input)}: it has a single backslash. In a path, use "/".`,
});
const language = z.int().min(MIN_LANGUAGE, `must be a language code, such as ${ENGLISH} for English.`);
const globalName = textLike(
  /^(?!.*\b(?:__proto__|prototype|constructor)\b)[a-z_$][\w$]*(\.[a-z_$][\w$]*)*$/i,
  'Use a JavaScript name of your own, such as "Fabrikam.Account".',
);
export const webResourceName = textLike(
  /^(?=.{1,256}$)(?!.*\.(\/|$))[\w.-]+(\/[\w.-]+)*$/,
  'Use up to 256 letters, digits, "_", "-", "." and single "/", such as "fab_/account.js".',
);

/** XML has no way to write most control characters, nor half of a surrogate pair. */
function label(maxLength: number): z.ZodString {
  return textLike(/^[\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]*$/u, "Remove its control characters.").max(
    maxLength,
    `is too long. Use up to ${maxLength} characters.`,
  );
}

const webResourceKeys = {
  name: webResourceName,
  id: guidSchema.optional(),
  displayName: label(200).optional(),
  description: label(2000).optional(),
  offline: z.boolean().optional(),
  dependencies: z.array(webResourceName).default([]),
};

const tableFile = z.strictObject({ table: tableSchema, file: path });

export const configSchema = z.strictObject({
  $schema: z.string().optional(),
  formatVersion: z.literal(CONFIG_VERSION),
  publisher: z.strictObject({
    name: uniqueNameSchema,
    displayName: label(256).optional(),
    prefix: prefixSchema,
    optionPrefix: z
      .int()
      .refine((value) => value >= 10_000 && value <= 99_999, "must be from 10000 to 99999.")
      .optional(),
  }),
  solution: z.strictObject({
    name: uniqueNameSchema,
    displayName: label(256).optional(),
    description: label(2000).optional(),
    version: versionSchema,
    language: language.default(ENGLISH),
    packageVersion: z.enum(["9.0", "9.1", "9.2"]).default("9.2"),
  }),
  sources: z.array(path).default([]),
  language: language.optional(),
  scripts: z.array(z.strictObject({ entry: path, global: globalName, ...webResourceKeys })).default([]),
  webResources: z
    .array(
      z.strictObject({
        file: path,
        type: z.enum(TYPE_NAMES).optional(),
        language: language.optional(),
        ...webResourceKeys,
        // What it can be depends on whether `file` is a pattern.
        name: z.string(),
      }),
    )
    .default([]),
  library: z.enum(["installed", "included"]).optional(),
  forms: z.array(tableFile).default([]),
  ribbons: z.array(tableFile).default([]),
  metadata: path.default("metadata"),
  rows: path.optional(),
  customApis: path.optional(),
  user: z.strictObject({ roles: z.array(label(100)).optional(), language: language.optional() }).default({}),
  generated: path.default("generated"),
  output: path.default("dist"),
  environment: environmentSchema.optional(),
});

export type Config = z.output<typeof configSchema>;

export function readConfig(file: string): Config {
  return readVersioned(file, CONFIG_VERSION, configSchema);
}
