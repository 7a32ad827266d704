import { keyOf, type Operation, type Operations, sortedBy, suggestion } from "../../project/door.js";
import { UserError } from "../../solution/door.js";

export interface OperationChoice {
  /** Operations bound to these are taken. */
  tables: string[];
  /** So are those whose name starts with this publisher's prefix. */
  prefix: string;
  names: string[];
}

/** "account" from `mscrm.account` or `Collection(mscrm.account)`. */
function bareType(type: string | undefined): string {
  return /mscrm\.(\w+)/.exec(type ?? "")?.[1] ?? "";
}

function byName<Type extends { name: string }>(types: Type[]): Map<string, Type> {
  return new Map(types.map((type) => [type.name, type]));
}

/**
 * The chosen operations of the environment with the types that they use, added to those `saved` before. A saved one is
 * refreshed, or kept if the environment lacks it, since it may have been declared by hand.
 */
export function chooseOperations(found: Operations, saved: Operations, choice: OperationChoice): Operations {
  const known = [...new Set(found.operations.map(({ name }) => name))];
  const unknown = choice.names.find((name) => !known.includes(name));
  if (unknown) throw new UserError(`The environment has no operation "${unknown}". ${suggestion(unknown, known)}`);

  const chosen = new Map(saved.operations.map((operation) => [keyOf(operation), operation]));
  const isWanted = (operation: Operation): boolean =>
    chosen.has(keyOf(operation)) ||
    choice.names.includes(operation.name) ||
    choice.tables.includes(bareType(operation.boundTo)) ||
    operation.name.startsWith(`${choice.prefix}_`);
  for (const operation of found.operations.filter(isWanted)) chosen.set(keyOf(operation), operation);
  const operations = sortedBy([...chosen.values()], keyOf);

  const complexTypes = byName([...saved.complexTypes, ...found.complexTypes]);
  const enumTypes = byName([...saved.enumTypes, ...found.enumTypes]);
  const used = new Set([
    ...[...saved.complexTypes, ...saved.enumTypes].map(({ name }) => name),
    ...operations.flatMap(({ parameters, returns }) => [returns, ...parameters.map(({ type }) => type)]).map(bareType),
  ]);
  // A set's iteration reaches what is added on the way.
  for (const name of used) {
    const { baseType, properties = [] } = complexTypes.get(name) ?? {};
    for (const type of [baseType, ...properties.map((property) => property.type)]) used.add(bareType(type));
  }
  const names = sortedBy([...used], String);
  return {
    operations,
    complexTypes: names.flatMap((name) => complexTypes.get(name) ?? []),
    enumTypes: names.flatMap((name) => enumTypes.get(name) ?? []),
  };
}
