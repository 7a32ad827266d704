import type { Lookup } from "../../dataverse/door.js";
import { gridQuery, loadGrid } from "../actions/grid-rows.js";
import type { FormState } from "../model/form-state.js";
import type { GridState } from "../model/grid-state.js";
import { withGaps } from "../refusals.js";
import { createCollection } from "./collection.js";

const GRID_TYPES = { main: 1, subgrid: 2 };
const GAPS = ["getContextType", "getRelationship", "getUrl", "getViewSelector", "openRelatedGrid"];
const ROW_GAPS = ["getIsDirty", "save"];

/** The grid context. A subgrid's also has the members of a control. */
export function createGrid(form: FormState, state: GridState, controlMembers?: object): Xrm.Controls.GridControl {
  const unlisted = (): never => form.notGiven(`the rows of a grid of ${state.table}, which has not been able to load`);
  const collect = (rows: Lookup[]): Xrm.Collection.ItemCollection<Xrm.Controls.Grid.GridRow> => {
    const items = rows.map((row) => createRow(form, row));
    return createCollection(form, 
      () => [...items],
      (row) => row.data.entity.getId(),
    );
  };
  const members = {
    ...controlMembers,
    getEntityName: () => state.table,
    getGridType: () => (state.subgrid ? GRID_TYPES.subgrid : GRID_TYPES.main),
    getFetchXml: () => gridQuery(form, state) ?? unlisted(),
    getGrid: () => ({
      getRows: () => collect(state.rows ?? unlisted()),
      getSelectedRows: () => collect(state.selected),
      getTotalRecordCount: () => (state.rows ?? unlisted()).length,
    }),
    addOnLoad: state.onLoad.add,
    removeOnLoad: state.onLoad.remove,
    refresh() {
      form.update(state, { refreshes: state.refreshes + 1, selected: [] });
      loadGrid(form, state).catch(form.report);
    },
    refreshRibbon: () => form.formContext.ui.refreshRibbon(),
  };
  state.api = withGaps(form, "gridContext", members, GAPS);
  return state.api;
}

function createRow(form: FormState, row: Lookup): Xrm.Controls.Grid.GridRow {
  const members = {
    getId: () => form.spellId(row.id),
    getEntityName: () => row.entityType,
    getEntityReference: () => form.spellLookup(row),
    getPrimaryAttributeValue: () => row.name ?? null,
    attributes: withGaps(form, "a grid row's attributes", {}, ["get", "forEach", "getLength"]),
  };
  const entity = withGaps(form, "a grid row's entity", members, ROW_GAPS);
  return withGaps(form, "gridRow", { data: { entity }, getData: () => ({ getEntity: () => entity }) });
}
