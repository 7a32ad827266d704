import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";

import { setUpForm, userOf } from "../../src/project/open/form-setup.js";
import { loadProject } from "../../src/project/project.js";
import { readContents } from "../../src/project/sources/contents.js";
import { withMadeUpRows } from "../../src/project/sources/made-up-rows.js";
import { generateTypes } from "../../src/project/types/generate.js";
import { createDataverse } from "../../src/testing/dataverse/door.js";
import { createForm } from "../../src/testing/xrm/door.js";
import { createCompiler } from "../project/types/compiler.js";
import { dataPath } from "./real-data.js";

const MINUTES = 60_000;

const filesIn = (folder) => readdirSync(folder, { recursive: true, encoding: "utf8" });
const isSolution = (folder) => filesIn(folder).some((file) => /solution\.xml$/i.test(file));

const SHARED = readdirSync(dataPath("solutions"), { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => dataPath("solutions", name))
  .filter(isSolution);

/** Any further zips or folders, separated as in PATH. None of their scripts is run. */
const FURTHER = process.env.FORMWRIGHT_SOLUTIONS?.split(delimiter) ?? [];

function projectOf(source) {
  const folder = mkdtempSync(join(tmpdir(), "formwright sources "));
  const names = { publisher: { name: "fab", prefix: "fab" }, solution: { name: "Scripts", version: "1.0" } };
  const config = { formatVersion: 1, ...names, sources: [source] };
  writeFileSync(join(folder, "formwright.config.json"), JSON.stringify(config));
  const project = loadProject(folder);
  rmSync(folder, { recursive: true });
  return project;
}

/** The ids of the main and quick create forms, found in the text and without the reader. */
function formIdsIn(folder) {
  const lists = filesIn(folder)
    .filter((file) => file.endsWith(".xml"))
    .flatMap((file) =>
      (readFileSync(join(folder, file), "utf8").match(/<forms\b[^>]*[^/]>[^]*?<\/forms>/g) ?? []).filter(
        (list) => /^<forms[^>]*type="(main|quickCreate)"/.test(list) || /FormXml.(main|quickCreate)\W/.test(file),
      ),
    );
  return [...new Set(lists.flatMap((list) => list.toLowerCase().match(/(?<=<formid>\{)[\da-f-]{36}/g) ?? []))].sort();
}

for (const source of [...SHARED, ...FURTHER]) {
  describe(`The real solution ${source}`, () => {
    let project, contents;

    beforeAll(() => {
      project = projectOf(source);
      contents = readContents(project);
    }, MINUTES);

    it("is read without a problem", () => {
      expect(contents.problems).toEqual([]);
      expect(contents.forms.length + contents.webResources.length).toBeGreaterThan(0);
    });

    if (SHARED.includes(source)) {
      it("has every form that its files hold", () => {
        expect(contents.forms.map(({ id }) => id).sort()).toEqual(formIdsIn(source));
      });
    }

    it(
      "opens each form, on a new row and on a made-up one",
      async () => {
        const org = createDataverse({ metadata: contents.metadata, rows: withMadeUpRows(contents).rows });
        const failures = [];
        for (const part of contents.forms) {
          const { options, libraries } = setUpForm(contents, [], part, userOf(project));
          const { PrimaryIdAttribute } = contents.metadata.find(({ LogicalName }) => LogicalName === part.table);
          const stored = part.type === "main" ? org.rows(part.table).slice(0, 1) : [];
          for (const id of [undefined, ...stored.map((row) => row[PrimaryIdAttribute])]) {
            try {
              const form = createForm({ ...options, missingLibraries: libraries, org, id });
              await form.load();
              form.close();
            } catch (error) {
              failures.push(`${part.table}, ${part.name}: ${error.message}`);
            }
          }
        }
        expect(failures.join("\n")).toBe("");
      },
      5 * MINUTES,
    );

    it(
      "gives types that compile, with a name for each form that is no id",
      () => {
        const { files } = generateTypes(project);
        const names = [...files.get("forms.ts").matchAll(/interface (\w+) extends Form</g)].map(([, name]) => name);
        expect(names.length).toBe(contents.forms.length);
        // Only the form's own id counts: a process flow's table has an id in its name.
        expect(contents.forms.filter(({ id }) => names.join().toLowerCase().includes(id.slice(-12)))).toEqual([]);
        expect(createCompiler(files).generatedProblems()).toEqual([]);
      },
      5 * MINUTES,
    );
  });
}
