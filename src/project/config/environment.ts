import { z } from "zod";

const GUID = /^\{?([\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})\}?$/i;

/** Bare and in lower case, however it was copied. The error does not quote it: it may be a secret in the wrong place. */
export const guidSchema = z
  .string()
  .trim()
  .regex(GUID, "must be a GUID.")
  .transform((text) => text.replace(GUID, "$1").toLowerCase());

/** Where a team deploys to. There is no key for a secret, nor for the authority that one would be sent to. */
export const environmentSchema = z.strictObject({
  url: z
    .string()
    .regex(/^[^@]*$/, "holds a user name or password. Remove it.")
    .optional(),
  clientId: guidSchema.optional(),
});
