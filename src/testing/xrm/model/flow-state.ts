import {
  type ControlDefinition,
  createControlNamer,
  inSequence,
  plainGuid,
  readFlowXaml,
  type StageDefinition,
  type StepDefinition,
  successorsOf,
} from "../../../solution/door.js";
import { refuseName } from "../refusals.js";
import type { FlowSource, FlowStageSource } from "../solution-parts.js";
import type { ControlState } from "./control-state.js";
import { madeUpId } from "./values.js";

export type FlowStatus = "active" | "aborted" | "finished";
export const FLOW_STATUSES = ["active", "aborted", "finished"] as const;

/** A business process flow, and where the form's row stands in it. */
export class FlowState {
  readonly id: string;
  readonly name: string;
  readonly instanceId: string;
  /** The control of each step that has a column of the form's table. */
  readonly designs = new Map<StepDefinition, ControlDefinition>();
  readonly controls = new Map<StepDefinition, ControlState>();
  status: FlowStatus = "active";
  /** The stages that have been passed, the first one first. */
  completed: StageDefinition[];
  activeStage: StageDefinition;
  selectedStage: StageDefinition;
  /** When the row entered the flow. Undefined while it has no instance. */
  startedOn: Date | undefined;

  constructor(
    source: FlowSource,
    readonly stages: StageDefinition[],
    table: string,
  ) {
    this.name = source.name;
    this.id = plainGuid(source.id ?? madeUpId(`flow ${source.name}`));
    this.instanceId = madeUpId(`instance ${this.id}`);
    const own = stages.filter((stage) => stage.table === table);
    const first =
      own[0] ??
      refuseName(
        `stage of ${this.name} for`,
        table,
        stages.map((stage) => stage.table),
      );
    this.selectedStage = this.activeStage = source.activeStage === undefined ? first : this.stage(source.activeStage);
    this.completed = this.#wayTo(this.activeStage);

    const nameControl = createControlNamer([]);
    for (const step of own.flatMap(({ steps }) => steps)) {
      if (step.column) this.designs.set(step, toControl(step, nameControl(`header_process_${step.column}`)));
    }
  }

  findStage(id: string | undefined): StageDefinition | undefined {
    return this.stages.find((stage) => stage.id === plainGuid(id));
  }

  /** By name or id. A wrong one throws. */
  stage(wanted: string): StageDefinition {
    const found = this.findStage(wanted) ?? this.stages.find(({ name }) => name === wanted);
    return (
      found ??
      refuseName(
        `stage of ${this.name} named`,
        wanted,
        this.stages.map(({ name }) => name),
      )
    );
  }

  controlOf(step: StepDefinition): ControlState | undefined {
    return this.controls.get(step);
  }

  controlsOf({ steps }: StageDefinition): ControlState[] {
    return steps.flatMap((step) => this.controls.get(step) ?? []);
  }

  /** The shortest run of stages that leads to one. */
  #wayTo(goal: StageDefinition): StageDefinition[] {
    const ways = new Map(this.stages.slice(0, 1).map((first) => [first, [] as StageDefinition[]]));
    for (const [stage, way] of ways) {
      const successors = successorsOf(stage).flatMap((id) => this.findStage(id) ?? []);
      for (const next of successors) if (!ways.has(next)) ways.set(next, [...way, stage]);
    }
    return ways.get(goal) ?? [];
  }
}

export function readStages(source: FlowSource, table: string): StageDefinition[] {
  if (!("xaml" in source)) {
    return inSequence(source.stages.map((stage, index) => toStage(stage, `${source.name} ${index}`, table)));
  }
  const stages = readFlowXaml(source.xaml);
  if (stages.every((stage) => stage.table !== table)) throw new Error(`it has no stage for ${table}`);
  return stages;
}

function toStage(source: FlowStageSource, key: string, formTable: string): StageDefinition {
  const { name, id = madeUpId(`stage ${key}`), table = formTable, category = -1, steps = [] } = source;
  const toStep = (step: (typeof steps)[number]): StepDefinition => {
    const { column, label = "", required = false } = typeof step === "string" ? { column: step } : step;
    return { column, label, required, kind: "unknown" };
  };
  return { id: plainGuid(id), name, table, category, steps: steps.map(toStep), branches: [] };
}

function toControl({ column, kind, label }: StepDefinition, name: string): ControlDefinition {
  const shown = { showLabel: true, visible: true, disabled: false };
  return { name, kind, column, place: "process", label, ...shown, parameters: new Map() };
}
