// Writes made-up business rules and process flows in the XAML of the platform's designers.

const OWN_ROW = "[InputEntities(&quot;primaryEntity&quot;)]";
const escape = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");
const quote = (text) => `"${String(text).replaceAll('"', '""')}"`;
const list = (items) => `[New Object() { ${escape(items.join(", "))} }]`;
const entry = (key, text) => `<x:String x:Key="${key}">${text}</x:String>`;
const holding = (activities) => `<sco:Collection x:Key="Activities">${activities.join("")}</sco:Collection>`;
const label = (text) => `<mcwo:StepLabel Description="${escape(text)}" LanguageCode="1033"/>`;
const labels = (text) => `<sco:Collection x:Key="StepLabels">${label(text)}</sco:Collection>`;

function reference(type, { inputs = {}, properties = [], attributes = "" }) {
  const given = Object.entries(inputs).map(([key, text]) => `<InArgument x:Key="${key}">${text}</InArgument>`);
  return `<mxswa:ActivityReference ${attributes}
    AssemblyQualifiedName="Microsoft.Crm.Workflow.Activities.${type}, Microsoft.Crm.Workflow">
    <mxswa:ActivityReference.Arguments>${given.join("")}</mxswa:ActivityReference.Arguments>
    <mxswa:ActivityReference.Properties>${properties.join("")}</mxswa:ActivityReference.Properties>
    </mxswa:ActivityReference>`;
}

/** The XAML of a business rule or a flow. */
export function workflow(...activities) {
  const prefixes = ["x", "sco", "mxswa", "mcwb", "mcwc", "mcwo", "mxsw"].map((name) => `xmlns:${name}="urn:${name}"`);
  return `<Activity ${prefixes.join(" ")}><mxswa:Workflow>${activities.join("")}</mxswa:Workflow></Activity>`;
}

let variables = 0;

/** An expression is the name of a variable, with the activities that compute it. */
function expression(operands, write) {
  const name = `Step_${++variables}`;
  return { name, xaml: operands.map(({ xaml }) => xaml).join("") + write(name) };
}

const namesOf = (operands) => operands.map(({ name }) => name);
const evaluated = (operator, operands, items) =>
  expression(operands, (name) =>
    reference("EvaluateExpression", {
      inputs: { ExpressionOperator: operator, Parameters: list(items), Result: `[${name}]` },
    }),
  );

export const column = (attribute, entity = OWN_ROW) =>
  expression([], (name) => `<mxswa:GetEntityProperty Attribute="${attribute}" Entity="${entity}" Value="[${name}]"/>`);
/** `type` is one such as String, Integer, OptionSetValue, Boolean or DateTime. */
export const literal = (type, value) => evaluated("CreateCrmType", [], [`WorkflowPropertyType.${type}`, quote(value)]);
export const nothing = () =>
  expression([], (name) => `<Sequence.Variables><Variable Name="${name}"/></Sequence.Variables>`);
export const days = (count) =>
  expression(
    [],
    (name) => `<Sequence.Variables><Variable Name="${name}"><Variable.Default>
      <mxsw:XrmTimeSpan Days="${count}"/></Variable.Default></Variable></Sequence.Variables>`,
  );
export const calculate = (operator, ...operands) => evaluated(operator, operands, namesOf(operands));
export const flowFact = (fact) => evaluated("BpfAttribute", [], [quote(fact)]);

export function row({ entityType, id, name }) {
  const guid = literal("Guid", `{${id.toUpperCase()}}`);
  const items = ["WorkflowPropertyType.EntityReference", quote(entityType), quote(name), guid.name, '"Lookup"'];
  return evaluated("CreateCrmType", [guid], items);
}

export const compare = (left, operator, ...right) =>
  expression([left, ...right], (name) =>
    reference("EvaluateCondition", {
      inputs: {
        ConditionOperator: operator,
        Operand: `[${left.name}]`,
        Parameters: list(namesOf(right)),
        Result: `[${name}]`,
      },
    }),
  );

export const logic = (left, operator, right) =>
  expression([left, right], (name) =>
    reference("EvaluateLogicalCondition", {
      inputs: {
        LogicalOperator: operator,
        LeftOperand: `[${left.name}]`,
        RightOperand: `[${right.name}]`,
        Result: `[${name}]`,
      },
    }),
  );

export const ALWAYS = { name: "True", xaml: "" };

/** Each branch is `[condition, ...actions]`. The designer writes an Else as a last branch that always holds. */
export function choice(...branches) {
  const write = ([condition, ...actions]) => {
    const then = reference("Composite", { attributes: 'x:Key="Then"', properties: [holding(actions)] });
    const inputs = { Condition: condition === ALWAYS ? "True" : `[${condition.name}]` };
    return condition.xaml + reference("ConditionBranch", { inputs, properties: [then, '<x:Null x:Key="Else"/>'] });
  };
  return reference("ConditionSequence", { properties: [holding(branches.map(write))] });
}

export const action = (type, attributes, content = "") =>
  `<Sequence><mcwc:${type} ${attributes}>${content}</mcwc:${type}></Sequence>`;
const flag = (value) => (value ? "True" : "False");

export const show = (name, visible) => action("SetVisibility", `ControlId="${name}" IsVisible="${flag(visible)}"`);
export const lock = (name, locked) => action("SetDisplayMode", `ControlId="${name}" IsReadOnly="${flag(locked)}"`);
/** `level` is Required or None. */
export const demand = (name, level) => action("SetFieldRequiredLevel", `ControlId="${name}" RequiredLevel="${level}"`);
export const error = (name, text) =>
  action(
    "SetMessage",
    `ControlId="${name}" Level="[Nothing]"`,
    `<mcwc:SetMessage.StepLabels>${label(text)}</mcwc:SetMessage.StepLabels>`,
  );

const setting = (type) => (name, value) =>
  `<Sequence><Assign To="[CreatedEntities(&quot;primaryEntity#Temp&quot;)]"/>${value.xaml}
    <mxswa:SetEntityProperty Attribute="${name}" Value="[${value.name}]"/><mcwc:${type}/></Sequence>`;
export const setValue = setting("SetAttributeValue");
export const setDefault = setting("SetDefaultValue");

/** The stages of a flow that belong to one table. */
export const stagesOf = (table, ...stages) =>
  reference("EntityComposite", { attributes: `DisplayName="EntityStep1: ${table}"`, properties: [holding(stages)] });

/** `parts` are its steps, and a `choice` whose actions are `goTo`. */
export function stage({ name, id, next, category = "" }, ...parts) {
  const following = next ? entry("NextStageId", next) : '<x:Null x:Key="NextStageId"/>';
  const properties = [holding(parts), labels(name), entry("StageId", id), entry("StageCategory", category), following];
  return reference("StageComposite", { properties });
}

const TEXT_BOX = "4273edbd-ac1d-40d3-9fb2-095c621b552d";

export function step(name, { title = name, required = false, classId = TEXT_BOX } = {}) {
  const control = `<Sequence><mcwb:Control ClassId="${classId}" DataFieldName="${name}"/></Sequence>`;
  return reference("StepComposite", {
    properties: [holding([control]), labels(title), entry("IsProcessRequired", flag(required))],
  });
}

export const goTo = (id) => action("SetNextStage", `StageId="${id}"`);
