import { idOf } from "../../solution/door.js";
import { type Dataverse, internalsOf, type Row } from "../../testing/dataverse/door.js";
import type { Contents } from "./contents.js";

export function roleId(name: string): string {
  return idOf(`role ${name}`);
}

function environmentVariableRows({ environmentVariables }: Contents): Record<string, Row[]> {
  const entityType = "environmentvariabledefinition";
  return {
    [entityType]: environmentVariables.map(({ schemaName, displayName, type, defaultValue }) => ({
      environmentvariabledefinitionid: idOf(schemaName),
      schemaname: schemaName,
      displayname: displayName,
      type,
      defaultvalue: defaultValue,
    })),
    environmentvariablevalue: environmentVariables
      .filter(({ value }) => value !== undefined)
      .map(({ schemaName, value }) => ({
        environmentvariablevalueid: idOf(`${schemaName} value`),
        environmentvariabledefinitionid: { entityType, id: idOf(schemaName) },
        schemaname: schemaName,
        value,
      })),
  };
}

/** The given rows, and the solutions' environment variables and security roles unless those are among them. */
export function withSolutionRows(contents: Contents, given: Record<string, Row[]>): Record<string, Row[]> {
  const hasVariables = contents.environmentVariables.length > 0 && !given.environmentvariabledefinition;
  const role = contents.roles.map((name) => ({ roleid: roleId(name), name }));
  return { ...(hasVariables && environmentVariableRows(contents)), ...(role.length > 0 && { role }), ...given };
}

/**
 * Makes the organisation's user a member of the roles of those names, since many scripts ask the Web API for them.
 * Memberships from an earlier call end, and those from the project's own rows stay.
 */
export async function giveRoles(org: Dataverse, names: readonly string[]): Promise<void> {
  const internals = internalsOf(org);
  if (!internals.findTable("role") || !internals.findTable("systemuserroles")) return;
  const api = `${org.url}/api/data/v9.2`;
  const ofUser = `${api}/systemusers(${org.user.id})/systemuserroles_association`;
  const send = (method: string, url: string, body?: object): Promise<Response> =>
    internals.quietFetch(url, { method, headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) });

  const stored = new Map(org.rows("role").map(({ roleid, name }) => [roleid, String(name)]));
  for (const { systemuserid, roleid } of org.rows("systemuserroles")) {
    const isOurs = systemuserid === org.user.id && roleid === roleId(stored.get(roleid) ?? "");
    if (isOurs) await send("DELETE", `${ofUser}(${String(roleid)})/$ref`);
  }
  for (const name of new Set(names)) {
    const role = `${api}/roles(${roleId(name)})`;
    if (!stored.has(roleId(name))) await send("PATCH", role, { name });
    await send("POST", `${ofUser}/$ref`, { "@odata.id": role });
  }
}
