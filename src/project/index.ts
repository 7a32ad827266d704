import "../testing/web-globals.js";

export { openProject } from "./open/open-project.js";
export type {
  ListedForm,
  OpenedProject,
  OpenFormOptions,
  ProjectDataverseOptions,
  ProjectForm,
} from "./open/opened-project.js";
