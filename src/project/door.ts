// A project on disk, for the preview and the command. Nothing here prints.
export { type Build, build } from "./build/build.js";
export { sizeLines, type Solution, toSolution } from "./build/output.js";
export { writeBuild, writeZip } from "./build/own-output.js";
export type { Resource } from "./build/resources.js";
export { originalPosition, type SourceMap, withInlineMap } from "./build/source-map.js";
export { watchBuilds } from "./build/watch.js";
export { ACCEPTED_FILE, readAccepted, type Remainder, withoutAccepted, writeAccepted } from "./check/accepted.js";
export { type CheckedForm, describeFinding, type Finding, FINDING_KINDS, type FindingKind } from "./check/finding.js";
export { loadCheck } from "./check/load-check.js";
export { CONFIG_FILE, prefixSchema, tableSchema, uniqueNameSchema, versionSchema } from "./config/config.js";
export { saveIds, withSource } from "./edit/edit-config.js";
export { servedContent } from "./files/encoding.js";
export { keepBackup } from "./edit/backup.js";
export { type Edits, saveEdits } from "./edit/save-edits.js";
export { check } from "./files/checked-json.js";
export { readBytes, readJson, readWith, shown } from "./files/read.js";
export { type Files, toJsonFile, writeFiles } from "./files/write.js";
export { bundleCustomApis, type CustomApiBundle, loadCustomApis } from "./open/custom-apis.js";
export { type ProjectUser, setUpForm, userOf } from "./open/form-setup.js";
export { createProjectDataverse } from "./open/organisation.js";
export { sortedBy, withSortedKeys } from "./order.js";
export { checkUnpacked, mergeInto } from "./pack/into.js";
export { checkReplaceable, isForBoth } from "./pack/replaceable.js";
export { leftovers, unpackedFiles } from "./pack/unpacked.js";
export { manifest, packageFile } from "./package-files.js";
export { loadProject, nearestConfig, type Project } from "./project.js";
export {
  describeForm,
  formsNaming,
  isAnything,
  registrationsIn,
  type ScriptedForm,
} from "./register/own-registrations.js";
export { planRegistration, type RegisterRequest, settingsWarnings } from "./register/register.js";
export { borrowedHandlers, formsToRegister, remainingSteps, sourceSteps } from "./register/remaining-steps.js";
export { readCsdl } from "./snapshot/csdl.js";
export { keyOf, type Operation, type Operations } from "./snapshot/operations.js";
export { readRows } from "./snapshot/rows.js";
export {
  readIndex,
  readSnapshot,
  readTableFiles,
  SNAPSHOT_FILE,
  SNAPSHOT_VERSION,
  type TableFile,
} from "./snapshot/snapshot.js";
export { type Contents, readContents } from "./sources/contents.js";
export { withMadeUpRows } from "./sources/made-up-rows.js";
export { readForms } from "./sources/read-forms.js";
export { labelLanguage, readSources, type Sources } from "./sources/read-sources.js";
export { suggestion } from "./suggestion.js";
export { GENERATED_FILES, generateTypes } from "./types/generate.js";
export { resourceNameIn, WebResources } from "./window/web-resources.js";
export { outOfDate, staleFiles } from "./types/stale-files.js";
