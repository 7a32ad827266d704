import { z } from "zod";
import { textLike } from "../files/checked-json.js";

const name = textLike(/^[a-z_]\w*$/i, 'Use letters, digits and "_".');
const type = textLike(
  /^((Edm|mscrm)\.\w+|Collection\((Edm|mscrm)\.\w+\))$/,
  'Use a type as $metadata spells it, such as "Edm.String", "mscrm.account" or "Collection(Edm.Guid)".',
);

/** A parameter of an operation, or a property of a complex type. */
const member = z.strictObject({ name, type, optional: z.boolean().optional() });

const operation = z.strictObject({
  name,
  kind: z.enum(["action", "function"]),
  boundTo: type.optional(),
  parameters: z.array(member).default([]),
  returns: type.optional(),
});

/** Actions and functions, with the types that they use. */
export const operationsSchema = z.strictObject({
  operations: z.array(operation).default([]),
  complexTypes: z.array(z.strictObject({ name, baseType: type.optional(), properties: z.array(member) })).default([]),
  enumTypes: z
    .array(
      z.strictObject({
        name,
        flags: z.boolean().optional(),
        members: z.array(z.strictObject({ name, value: z.number() })),
      }),
    )
    .default([]),
});

export type Member = z.output<typeof member>;
export type Operation = z.output<typeof operation>;
export type Operations = z.output<typeof operationsSchema>;

/** Tells operations apart, and types too. One name can be bound to several tables. */
export function keyOf({ name, boundTo = "" }: Pick<Operation, "name" | "boundTo">): string {
  return `${name} ${boundTo}`;
}
