// The platform's files, read and written. Nothing here touches a disk or a network.
export { ENGLISH, inLanguage, type Languages, preferred, type Translations } from "./contents/fields.js";
export { FORM_TYPES, type FormLayer, readFormLayer } from "./contents/form-layer.js";
export { blankManifest, readManifest } from "./contents/manifest-xml.js";
export { type MergedForm, mergeForm } from "./contents/merge-form.js";
export { grouped, type MergedSolutions, mergeSolutions } from "./contents/merge-solutions.js";
export type {
  EnvironmentVariablePart,
  FormPart,
  Origin,
  Problem,
  ProcessPart,
  RibbonPart,
  SolutionSource,
  ViewPart,
  WebResourcePart,
} from "./contents/parts.js";
export { readSolution } from "./contents/read-solution.js";
export type { ManyToManyPart, OneToManyPart } from "./contents/relationship-xml.js";
export { FileReader, type SolutionFiles } from "./contents/solution-files.js";
export type { ColumnPart, OptionPart, TablePart } from "./contents/table-xml.js";
export { translated } from "./contents/translate.js";
export {
  type Added,
  addRegistrations,
  describeAdded,
  isDifference,
  isDifferenceForm,
} from "./edit/add-registrations.js";
export { readEncodedText } from "./edit/encoded-text.js";
export {
  addWebResourcesSection,
  listWebResource,
  manifestValue,
  type RootComponent,
  rootComponents,
  setSolutionVersion,
} from "./edit/manifest-edits.js";
export {
  columnsOn,
  describeHandler,
  type FormEvent,
  formIn,
  isSameHandler,
  missingFrom,
  readRegistrations,
  type Registration,
  type Registrations,
  sameName,
} from "./edit/registrations.js";
export { updateDescription } from "./edit/web-resource-edits.js";
export { XmlEditor } from "./edit/xml-editor.js";
export { compositeParts } from "./forms/composites.js";
export { columnTypeOf, type ControlKind, plainGuid } from "./forms/control-kinds.js";
export {
  type ControlDefinition,
  createControlNamer,
  type FormDefinition,
  type HandlerDefinition,
  type SectionDefinition,
  type TabDefinition,
} from "./forms/form-definition.js";
export { readFormXml } from "./forms/form-xml.js";
export { ownHandlers } from "./forms/own-handlers.js";
export { readHandlerParameters } from "./forms/handler-parameters.js";
export { quickViewIds } from "./forms/quick-view-ids.js";
export { customizationsXml, displayNameOf, webResourceXml } from "./package/customizations-xml.js";
export { dependencyXml, hasDependencies } from "./package/dependency-xml.js";
export { idOf, optionPrefixOf, resourceId } from "./package/ids.js";
export { libraryName } from "./package/library-name.js";
export { readResxName } from "./package/resx-name.js";
export { type PackageType, SCHEMA_INSTANCE, solutionXml, WEB_RESOURCE_COMPONENT } from "./package/solution-xml.js";
export type { Publisher, WebResource } from "./package/solution.js";
export { TYPE_NAMES, typeOfFile, WEB_RESOURCE_TYPES, type WebResourceType } from "./package/web-resource-types.js";
export { isPackedByUs, solutionZip, withReplacedIds, zipName } from "./package/zip.js";
export {
  inSequence,
  readFlowXaml,
  type StageDefinition,
  type StepDefinition,
  successorsOf,
} from "./processes/flow-xaml.js";
export {
  allExpressions,
  allSteps,
  type RuleAction,
  type RuleExpression,
  type RuleStep,
  type TimeSpan,
} from "./processes/rule-definition.js";
export { readRuleXaml } from "./processes/rule-xaml.js";
export {
  type ButtonDefinition,
  type CommandDefinition,
  leavesOf,
  readRibbonXml,
  type RibbonDefinition,
  type RibbonFunction,
  type RibbonParameter,
  ruleCalls,
  type RuleCondition,
  type RuleDefinition,
} from "./ribbons/ribbon-xml.js";
export { blamingUser, messageOf, UserError } from "./user-error.js";
export { decodeAs, decodeText, type FileContent } from "./xml/decode-text.js";
export { children, escapeXml, findAll, flag, readXml, select, type XmlElement } from "./xml/read-xml.js";
export { copyOf, element, toXml, toXmlFile } from "./xml/write-xml.js";
