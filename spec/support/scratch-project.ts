import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { statSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { run } from "../../src/cli/program.js";

export const CONFIG = {
  formatVersion: 1,
  publisher: { name: "fabrikam", prefix: "fab" },
  solution: { name: "Depots", version: "1.2.0" },
};

/** No spec may leave this machine, whatever URL the code under test comes up with. */
export function loopbackFetch(input, init) {
  const { hostname } = new URL(input.url ?? input);
  if (hostname === "127.0.0.1") return fetch(input, init);
  fail(`A request was about to go to ${hostname}.`);
  return Promise.reject(new TypeError("fetch failed"));
}

export function formWith(...handlers) {
  const elements = handlers.map(
    ([name, library, enabled = true]) =>
      `<Handler functionName="${name}" libraryName="${library}" enabled="${enabled}"/>`,
  );
  return `<form><events><event name="onload"><Handlers>${elements.join("")}</Handlers></event></events></form>`;
}

/** Gives each spec an empty current folder, whose path has a space, and runs the command there in this process. */
export function useScratchProject() {
  const home = process.cwd();
  const project = {
    folder: "",
    variables: {},
    write(files) {
      for (const [name, content] of Object.entries(files)) {
        mkdirSync(dirname(join(project.folder, name)), { recursive: true });
        const isRaw = typeof content === "string" || content instanceof Uint8Array;
        writeFileSync(join(project.folder, name), isRaw ? content : JSON.stringify(content, null, 2));
      }
    },
    configure: (config, files = {}) => project.write({ "formwright.config.json": { ...CONFIG, ...config }, ...files }),
    /** Makes `xrm-formwright` importable, as the built dist/, and the types of Xrm. */
    linkLibrary() {
      mkdirSync(join(project.folder, "node_modules"));
      symlinkSync(home, join(project.folder, "node_modules", "xrm-formwright"), "junction");
      symlinkSync(join(home, "node_modules", "@types"), join(project.folder, "node_modules", "@types"), "junction");
    },
    bytes: (name) => readFileSync(join(project.folder, name)),
    text: (name) => project.bytes(name).toString(),
    json: (name) => JSON.parse(project.text(name)),
    list(folder = ".") {
      const path = join(project.folder, folder);
      return (existsSync(path) ? readdirSync(path, { recursive: true }) : [])
        .filter((file) => statSync(join(path, file)).isFile())
        .map((file) => file.replaceAll("\\", "/"))
        .sort();
    },
    async run(line, terminal = {}) {
      const [out, err] = [[], []];
      const code = await run(Array.isArray(line) ? line : line.split(" "), {
        print: (text) => out.push(text),
        warn: (text) => err.push(text),
        variables: project.variables,
        fetch: loopbackFetch,
        ...terminal,
      });
      const [output, errors] = [out, err].map((lines) => lines.join("\n").replace(/(?<=\w)\\(?=\w)/g, "/"));
      return { code, output, errors };
    },
    async succeeds(line, terminal) {
      const { code, output, errors } = await project.run(line, terminal);
      expect(code).withContext(errors).toBe(0);
      return output;
    },
    /** The command's one-line error. */
    async fails(line, terminal) {
      const { code, errors } = await project.run(line, terminal);
      expect(code).toBe(1);
      expect(errors).toMatch(/^error: [^\n]+$/);
      return errors.replace("error: ", "");
    },
  };

  beforeEach(() => {
    project.folder = realpathSync(mkdtempSync(join(tmpdir(), "formwright spec ")));
    project.variables = {};
    process.chdir(project.folder);
  });
  afterEach(() => {
    process.chdir(home);
    rmSync(project.folder, { recursive: true, force: true });
  });
  return project;
}
