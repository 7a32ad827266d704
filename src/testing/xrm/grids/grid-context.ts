import { plainGuid } from "../../../solution/door.js";
import { savedView } from "../actions/views.js";
import { adding, textOf } from "../api/arguments.js";
import { createCollection } from "../api/collection.js";
import type { FormState } from "../model/form-state.js";
import type { GridState } from "../model/grid-state.js";
import type { ViewRow } from "../model/view-row.js";
import { requireText, withGaps } from "../refusals.js";
import { createRow } from "./grid-row.js";
import { findRelationship, gridQuery, loadGrid, viewSourceOf } from "./load-grid.js";

const GRID_TYPES = { main: 1, subgrid: 2 };
const CONTEXT_TYPES = { list: 2, unrelated: 3, related: 4 };
const ONE_TO_MANY = { relationshipType: 0, roleType: 1 };
const MANY_TO_MANY = { relationshipType: 1, roleType: 2 };
/** The type code of `savedquery`, which the view selector gives in place of a table's name. */
const SAVED_VIEW = 1039;
const NOT_LOADED = -1;

/** The grid context. A subgrid's also has the members of a control. */
export function createGrid(form: FormState, state: GridState, controlMembers?: object): Xrm.Controls.GridControl {
  const reload = (): void => {
    form.update(state, { selected: [] });
    loadGrid(form, state).catch(form.report);
  };
  const parentForm = (call: string): Xrm.FormContext | undefined => {
    form.discourage("undocumented", `A grid's ${call}`, "the PrimaryControl parameter");
    return state.subgrid && form.formContext;
  };
  const members = {
    ...controlMembers,
    getEntityName: () => state.table,
    getGridType: () => (state.subgrid ? GRID_TYPES.subgrid : GRID_TYPES.main),
    getContextType: () => CONTEXT_TYPES[state.relationship ? "related" : state.subgrid ? "unrelated" : "list"],
    getFetchXml: () => gridQuery(form, state),
    getGrid: () => createRowList(form, state),
    getViewSelector: () => createViewSelector(form, state, reload),
    getRelationship: () => describeRelationship(form, state),
    getUrl() {
      const query = new URLSearchParams({ pagetype: "entitylist", etn: state.table });
      if (state.viewId) query.set("viewid", plainGuid(state.viewId));
      return `${form.xrm.Utility.getGlobalContext().getClientUrl()}/main.aspx?${query}`;
    },
    openRelatedGrid() {
      const page = { pageType: "entitylist", entityName: state.table, relationship: state.relationship };
      if (state.relationship) void form.showDialog("navigateTo", page.pageType, page);
    },
    addOnLoad: adding(form, state.onLoad),
    removeOnLoad: state.onLoad.remove,
    refresh() {
      state.refreshes++;
      reload();
    },
    refreshRibbon: () => form.formContext.ui.refreshRibbon(),
    getParentForm: () => parentForm("getParentForm"),
    setFilterXml(xml: unknown) {
      form.discourage("undocumented", "setFilterXml", "a view with that filter, and getViewSelector().setCurrentView");
      state.filterXml = textOf(form, "setFilterXml", xml ?? "");
    },
    getFilterXml() {
      form.discourage("undocumented", "getFilterXml", "getFetchXml");
      return state.filterXml ?? null;
    },
  };
  Object.defineProperty(members, "formContext", { get: () => parentForm("formContext") });
  state.api = withGaps(form, "gridContext", members);
  return state.api;
}

function createRowList(form: FormState, state: GridState): object {
  const loadedRows = (): ViewRow[] | undefined => {
    form.requireBackend("a grid's rows");
    if (state.problem) form.notGiven(`the rows of ${state.name}. ${state.problem}`);
    if (!state.rows) form.warn(`${state.name} has no rows until it has loaded. Read them in its addOnLoad handler.`);
    else if (state.viewId && !viewSourceOf(form, state)) {
      form.noteStandIn(`The view ${state.viewId} is not at hand, so ${state.name} lists all active rows.`);
    }
    return state.rows;
  };
  const collect = (rows: GridState["selected"]): object => {
    const items = rows.map((row) => createRow(form, state, row));
    return createCollection(
      form,
      () => [...items],
      (row) => row.data.entity.getId(),
    );
  };
  const pageSize = Number(state.subgrid?.parameters.get("RecordsPerPage")) || undefined;
  return {
    getRows: () => collect(loadedRows()?.slice(0, pageSize) ?? []),
    getSelectedRows: () => collect(state.selected),
    getTotalRecordCount: () => loadedRows()?.length ?? NOT_LOADED,
  };
}

function createViewSelector(form: FormState, state: GridState, reload: () => void): object {
  return {
    isVisible: () => !state.subgrid || state.subgrid.parameters.get("EnableViewPicker") === "true",
    getCurrentView() {
      const view = viewSourceOf(form, state);
      const { id, name } = view ?? form.notGiven(`the view of ${state.name}. Pass it to createForm in views.`);
      const reference = { entityType: SAVED_VIEW, id: form.spellId(id), name };
      // Microsoft documents the reference itself, and the typings an object that gives it.
      return Object.defineProperty({ ...reference }, "getEntityReference", { value: () => reference });
    },
    setCurrentView(view: { id?: unknown } | undefined) {
      const id = requireText("setCurrentView's id", view?.id);
      if (!savedView(form, id)) {
        form.warn(`The view ${id} is not at hand, so ${state.name} lists all active rows.`, { kind: "not-given" });
      }
      const isNew = plainGuid(id) !== plainGuid(state.viewId);
      state.viewId = id;
      if (isNew) reload();
    },
  };
}

function describeRelationship(form: FormState, { table: name, relationship }: GridState): object | null {
  if (!relationship) return null;
  const table = form.backend?.findTable(name);
  const { toOne, toMany } = table ? findRelationship(form, table, relationship) : {};
  if (toOne) {
    const { SchemaName, ReferencingAttribute, ReferencedEntityNavigationPropertyName: navigationPropertyName } = toOne;
    return { ...ONE_TO_MANY, name: SchemaName, attributeName: ReferencingAttribute, navigationPropertyName };
  }
  if (!toMany) form.notGiven(`the relationship ${relationship}, which the metadata lacks`);
  const end = toMany.Entity1LogicalName === form.options.table ? "Entity1" : "Entity2";
  const names = {
    attributeName: toMany[`${end}IntersectAttribute`],
    navigationPropertyName: toMany[`${end}NavigationPropertyName`],
  };
  return { ...MANY_TO_MANY, name: toMany.SchemaName, ...names };
}
