import { keyOf, pathOf, type SyntaxNode } from "../../build/scripts/syntax-tree.js";
import type { Finding } from "../finding.js";
import type { ScriptSource } from "../script-source.js";

/** What Microsoft's page "Some client APIs are deprecated" lists, by how a path to each ends. */
const DEPRECATED: Record<string, string> = {
  "Xrm.Page": "executionContext.getFormContext()",
  "Xrm.Mobile.offline": "Xrm.WebApi.offline",
  "Xrm.Utility.alertDialog": "Xrm.Navigation.openAlertDialog",
  "Xrm.Utility.confirmDialog": "Xrm.Navigation.openConfirmDialog",
  "Xrm.Utility.getBarcodeValue": "Xrm.Device.getBarcodeValue",
  "Xrm.Utility.getCurrentPosition": "Xrm.Device.getCurrentPosition",
  "Xrm.Utility.isActivityType": "Xrm.Utility.getEntityMetadata",
  "Xrm.Utility.openEntityForm": "Xrm.Navigation.openForm",
  "Xrm.Utility.openQuickCreate": "Xrm.Navigation.openForm",
  "Xrm.Utility.openWebResource": "Xrm.Navigation.openWebResource",
  "context.getOrgLcid": "organizationSettings.languageId",
  "context.getOrgUniqueName": "organizationSettings.uniqueName",
  "context.getQueryStringParameters": "formContext.data.attributes",
  "context.getUserId": "userSettings.userId",
  "context.getUserLcid": "userSettings.languageId",
  "context.getUserName": "userSettings.userName",
  "context.getUserRoles": "userSettings.roles",
  "data.entity.save": "formContext.data.save",
};

const SUSPECTS = [...Object.keys(DEPRECATED), "open", "ajax"].map((path) => path.split("."));
const SUSPECT_WORD = new RegExp(`\\b(${[...new Set(SUSPECTS.flat())].join("|")})\\b`, "g");

const SYNCHRONOUS = "A synchronous request freezes the form until its reply comes. Use Xrm.WebApi.";

/** A minifier writes `!1`. */
function isFalse(node: SyntaxNode | undefined): boolean {
  if (node?.type !== "UnaryExpression") return node?.type === "Literal" && node.value === false;
  return node.operator === "!" && node.argument.type === "Literal" && node.argument.value === 1;
}

function isSynchronousRequest(node: SyntaxNode): boolean {
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return false;
  const [first, , third] = node.arguments;
  const method = keyOf(node.callee.property, node.callee.computed);
  if (method === "open") return isFalse(third) && pathOf(node.callee.object)[0] !== "window";
  const settings = method === "ajax" && first?.type === "ObjectExpression" ? first.properties : [];
  return settings.some((item) => item.type === "Property" && keyOf(item.key, false) === "async" && isFalse(item.value));
}

function problemWith(node: SyntaxNode): string | undefined {
  if (isSynchronousRequest(node)) return SYNCHRONOUS;
  if (node.type !== "MemberExpression") return undefined;
  const path = pathOf(node);
  const call = [2, 3].map((length) => path.slice(-length).join(".")).find((end) => Object.hasOwn(DEPRECATED, end));
  const isPlatforms = !call?.startsWith("context.") || path.length > 2;
  return call && isPlatforms ? `${call} is deprecated. Use ${DEPRECATED[call]}.` : undefined;
}

/** Most scripts lack the very words, which is far quicker to see than their syntax. */
function mayHaveOldCall(source: ScriptSource): boolean {
  const own = [...source.text.matchAll(SUSPECT_WORD)].filter(({ index }) => !source.isLibraryAt(index));
  const words = new Set(own.map(([word]) => word));
  return SUSPECTS.some((suspect) => suspect.every((word) => words.has(word)));
}

/** The first place of each deprecated call and of a synchronous request. */
export function findOldCalls(source: ScriptSource): Finding[] {
  if (!mayHaveOldCall(source)) return [];
  const found = new Map<string, Finding>();
  for (const node of source.nodes) {
    const problem = problemWith(node);
    if (!problem || source.isLibraryAt(node.start)) continue;
    const place = source.placeOf(node.start);
    if (!found.has(place.file + problem)) found.set(place.file + problem, { kind: "warning", problem, ...place });
  }
  return [...found.values()];
}
