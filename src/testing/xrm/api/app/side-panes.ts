import type { FormState } from "../../model/form-state.js";

const DEFAULT_WIDTH = 300;
const STATES = { collapsed: 0, expanded: 1 };

/** A pane's pages are recorded with the form's dialogs, and go nowhere. */
export function createSidePanes(form: FormState): object {
  const panes = new Map<string, object>();
  let selected: object | undefined;
  let created = 0;
  const sidePanes = {
    state: STATES.collapsed,
    getPane: (id: string) => panes.get(id),
    getSelectedPane: () => selected,
    getAllPanes: () => [...panes.values()],
    async createPane({ isSelected = true, paneId = `pane${++created}`, ...options }: Xrm.App.PaneOptions = {}) {
      const pane = {
        canClose: true,
        hidden: false,
        alwaysRender: false,
        keepBadgeOnSelect: false,
        width: DEFAULT_WIDTH,
        ...options,
        paneId,
        navigate: (page: { pageType: string }) => form.showDialog("navigateTo", page.pageType, { ...page, paneId }),
        select() {
          selected = pane;
          sidePanes.state = STATES.expanded;
        },
        close() {
          panes.delete(paneId);
          if (selected === pane) selected = [...panes.values()].at(-1);
          if (!selected) sidePanes.state = STATES.collapsed;
        },
      };
      panes.set(paneId, pane);
      if (isSelected) pane.select();
      return pane;
    },
  };
  return sidePanes;
}
