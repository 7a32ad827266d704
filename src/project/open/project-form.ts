import type { CommandBar } from "../../testing/xrm/door.js";
import type { WebResources } from "../window/web-resources.js";
import type { FormSetup } from "./form-setup.js";
import type { OpenFormOptions, ProjectForm } from "./opened-project.js";
import { openInWindow } from "./windowed-form.js";

/** Loads the form's libraries and fires OnLoad. */
export async function startForm(
  { options, libraries, ribbonLibraries }: FormSetup,
  resources: WebResources,
  beforeLoad: OpenFormOptions["beforeLoad"],
): Promise<ProjectForm> {
  const { form, formWindow } = openInWindow(options, resources);
  const { close, subgrid, mainGrid } = form;
  const withRibbon = <Bar extends CommandBar>(bar: Bar): Bar =>
    beforeCommands(bar, () => formWindow.load(ribbonLibraries));
  const projectForm: ProjectForm = Object.assign(withRibbon(form), {
    window: formWindow.window as unknown as ProjectForm["window"],
    subgrid: (name: string) => withRibbon(subgrid(name)),
    mainGrid: (table?: string) => withRibbon(mainGrid(table)),
    close() {
      close();
      formWindow.stopTimers();
    },
  });
  try {
    await beforeLoad?.(projectForm);
    formWindow.load(libraries);
    await form.load();
    return projectForm;
  } catch (error) {
    formWindow.stopTimers();
    throw error;
  }
}

function beforeCommands<Bar extends CommandBar>(bar: Bar, prepare: () => void): Bar {
  const { run, isEnabled } = bar;
  bar.run = (command, options) => {
    prepare();
    return run(command, options);
  };
  bar.isEnabled = (rule, options) => {
    prepare();
    return isEnabled(rule, options);
  };
  return bar;
}
