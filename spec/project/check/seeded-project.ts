import { useScratchProject } from "../../support/scratch-project.js";
import { depotForm, handler, writeDepots } from "../open/depots.js";

/** Each run starts a process and loads a DOM library in it. */
export const RUN_TIMEOUT = 180_000;

/** A script whose function `run` has this body, which starts on its second line. */
export const running = (body) => `function run(context) { var form = context.getFormContext();\n${body}\n}`;

/**
 * Writes a project with one form and one script, `web/<index>.js`, for each seed. A seed has a `body` or a whole
 * `script`, and may have the `event` that calls `run`, further `events`, and the form's `libraries` or `moreLibraries`.
 */
export function writeSeeds(scratch, seeds, { config = {}, resources = {}, files = {} } = {}) {
  const libraryOf = (index) => `fab_/${index}.js`;
  const forms = seeds.map(({ event = "onload", events = [], libraries, moreLibraries = [], passesContext }, index) => {
    const library = libraryOf(index);
    return depotForm({
      name: `Form ${index}`,
      id: `00000000-0000-4000-8000-${String(index).padStart(12, "0")}`,
      libraries: libraries ?? [library, ...moreLibraries],
      events: [handler(event, "run", { library, passesContext }), ...events],
    });
  });
  const scripts = seeds.map(({ body, script }, index) => [libraryOf(index), script ?? running(body)]);
  writeDepots(scratch, "", {
    config: { forms: forms.map((_, index) => ({ table: "fab_depot", file: `forms/${index}.xml` })), ...config },
    resources: { ...Object.fromEntries(scripts), ...resources },
    files: { ...Object.fromEntries(forms.map((xml, index) => [`forms/${index}.xml`, xml])), ...files },
  });
}

/** Checks all of the named seeds in one run, which the suite's specs share. Gives a seed's findings and file. */
export function useCheckedSeeds(seeds, extras) {
  const scratch = useScratchProject();
  let run;
  let forms;
  const check = async () => {
    writeSeeds(scratch, Object.values(seeds), extras);
    const { output, errors } = await scratch.run("check --json");
    if (!output) throw new Error(errors);
    ({ forms } = JSON.parse(output));
  };
  beforeEach(() => (run ??= check()), RUN_TIMEOUT);
  return (name) => {
    const index = Object.keys(seeds).indexOf(name);
    return { findings: forms.find((form) => form.name === `Form ${index}`).findings, file: `web/${index}.js` };
  };
}
