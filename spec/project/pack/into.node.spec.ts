import { unzipSync } from "fflate";
import { renameSync } from "node:fs";
import { idOf } from "../../../src/solution/package/ids.js";
import { formWith, useScratchProject } from "../../support/scratch-project.js";
import { addedLines, allFiles, formFile, OLD_ID, unpackedSolution } from "../../support/unpacked-solution.js";

const NEW = { file: "a.css", name: "fab_/a.css" };
const OLD = { file: "old.js", name: "fab_/old.js" };
const TEAM = unpackedSolution("Team");
const MANIFEST = "Team/Other/Solution.xml";
const DESCRIPTION = "Team/WebResources/fab_/Old.js.data.xml";

describe("Packing beside a team's solution", () => {
  const project = useScratchProject();
  const configure = (...webResources) => project.configure({ webResources });
  const changed = () => project.list("Team").filter((file) => project.text(`Team/${file}`) !== TEAM[`Team/${file}`]);
  beforeEach(() => project.configure({ webResources: [NEW] }, { ...TEAM, "a.css": "a{}", "old.js": "mine();" }));

  async function refuses(line, message) {
    const before = allFiles(project);
    expect(await project.fails(line)).toContain(message);
    expect(allFiles(project)).toEqual(before);
  }

  it("asks only for the handlers that a source's form lacks", async () => {
    const formCalling = (...names) => {
      const handlers = names.map((name) => `<Handler functionName="${name}" libraryName="${OLD.name}" />`).join("");
      return formFile({ more: `<events><event name="onload"><Handlers>${handlers}</Handlers></event></events>` });
    };
    const config = { sources: ["Team"], webResources: [OLD] };
    project.configure(config, unpackedSolution("Team", { form: formCalling("held") }));
    const output = await project.succeeds("pack");
    expect(output).toContain("The forms in Team have their handlers");
    expect(output).not.toMatch(/Add to|--register/);
    expect(await project.succeeds("pack --into Team")).not.toContain("handlers");

    const forms = [{ table: "account", file: "main.xml" }];
    project.configure({ ...config, forms }, { "main.xml": formCalling("held", "added") });
    expect((await project.succeeds("pack")).match(/\w+ on OnLoad/g)).toEqual(["added on OnLoad"]);
  });

  describe("with --into", () => {
    it("adds the content, a description that is saved as its neighbours are, and one line of the manifest", async () => {
      await project.succeeds("pack --into Team");
      expect(changed()).toEqual(["Other/Solution.xml", "WebResources/fab_/a.css", "WebResources/fab_/a.css.data.xml"]);
      expect(addedLines(TEAM[MANIFEST], project.text(MANIFEST))).toEqual([
        '      <RootComponent type="61" schemaName="fab_/a.css" behavior="0" />\r\n',
      ]);
      expect(project.text(MANIFEST)).toMatch(/"account"[^]*a\.css[^]*Old\.js/);
      const description = project.text("Team/WebResources/fab_/a.css.data.xml");
      expect(description).toMatch(/^\uFEFF<\?xml[^\n]*\r\n/);
      expect(description).toContain(`{${idOf(NEW.name)}}`);
    });

    it("warns of the solution's handlers whose function a replaced script no longer has", async () => {
      const handler = '<Handler functionName="Old.onSave" libraryName="$webresource:fab_/Old.js" enabled="true" />';
      const form = formFile({ more: `<events><event name="onsave"><Handlers>${handler}</Handlers></event></events>` });
      const warnings = [];
      for (const name of ["onSaved", "onSave"]) {
        project.configure(
          { scripts: [{ entry: "old.js", name: "fab_/Old.js", global: "Old" }] },
          { ...unpackedSolution("Team", { form }), "old.js": `export function ${name}() {}` },
        );
        warnings.push((await project.run("pack --into Team --no-type-check")).errors);
      }
      expect(warnings).toEqual([jasmine.stringContaining("the handler Old.onSave is not a function"), ""]);
      expect(await project.succeeds("pack --into Team --no-type-check")).not.toContain("No form of the project");
    });

    it("makes no folder beside one of another case", async () => {
      project.write({ "Team/WebResources/fab_/css/kept.txt": "" });
      configure(...["CSS/a", "New/b", "new/c"].map((path) => ({ ...NEW, name: `fab_/${path}.css` })));
      await project.succeeds("pack --into Team");
      expect(project.list("Team/WebResources/fab_").filter((file) => file.endsWith(".css"))).toEqual(
        jasmine.arrayWithExactContents(["css/a.css", "New/b.css", "New/c.css"]),
      );
      expect(await project.succeeds("pack --into Team")).toContain("Nothing to change");
    });

    it("warns of a managed solution", async () => {
      project.write({ [MANIFEST]: TEAM[MANIFEST].replace("<Managed>2", "<Managed>1") });
      expect((await project.run("pack --into Team")).errors).toContain("Team was unpacked from a managed solution");
    });

    it("changes nothing the second time", async () => {
      configure({ ...NEW, description: "R&D" }, { ...OLD, dependencies: [NEW.name] });
      await project.succeeds("pack --into Team");
      const first = allFiles(project);
      expect(await project.succeeds("pack --into Team")).toContain("Nothing to change in Team");
      expect(allFiles(project)).toEqual(first);
    });

    it("replaces only the content of a web resource that exists, whatever the case of its name", async () => {
      configure(OLD);
      await project.succeeds("pack --into Team");
      expect(changed()).toEqual(["WebResources/fab_/Old.js"]);
      expect(project.text("Team/WebResources/fab_/Old.js")).toBe("mine();");
    });

    for (const path of [
      "Other",
      "Other/Solution.xml",
      "WebResources",
      "WebResources/fab_/Old.js",
      "WebResources/fab_/Old.js.data.xml",
    ]) {
      it(`writes no second copy when ${path} was saved in another case`, async () => {
        renameSync(`Team/${path}`, `Team/${path.replace(/[^/]+$/, (name) => name.toUpperCase())}`);
        configure(OLD);
        const before = allFiles(project);
        const content = Object.keys(before).find((file) => /fab_\/old\.js$/i.test(file));
        await project.succeeds("pack --into Team");
        expect(allFiles(project)).toEqual({ ...before, [content]: "mine();" });
      });
    }

    it("writes what the config states of it, and keeps its id and a maker's dependencies", async () => {
      const list =
        '&lt;Dependencies&gt;&lt;Dependency componentType="WebResource"&gt;&lt;Library name="fab_/t.resx"/&gt;&lt;/Dependency&gt;&lt;/Dependencies&gt;';
      project.write({
        [DESCRIPTION]: TEAM[DESCRIPTION].replace("<IsCustom", `<DependencyXml>${list}</DependencyXml><IsCustom`),
      });
      configure(NEW, { ...OLD, id: idOf("other"), description: "R&D", dependencies: [NEW.name] });
      expect((await project.run("pack --into Team")).errors).toContain(`keeps its id there, ${OLD_ID}`);
      expect(project.text(DESCRIPTION)).toMatch(
        /0aa\}[^]*Kim's script<\/DisplayName>\r\n {2}<Description>R&amp;D<[^]*Client>1<[^]*t\.resx[^]*a\.css[^]*izable>0</,
      );
    });

    it("marks a script, and a web resource that exists, as available offline and on mobile", async () => {
      const scripts = [{ entry: "b.js", name: "fab_/b.js", global: "B", offline: true }];
      project.configure({ scripts, webResources: [{ ...OLD, offline: true }] }, { "b.js": "export const b = 1;" });
      await project.succeeds("pack --into Team --no-type-check");
      for (const file of [DESCRIPTION, "Team/WebResources/fab_/b.js.data.xml"]) {
        expect(project.text(file)).toMatch(/ForMobileClient>1<[^]*ForMobileOffline>1</);
      }
    });

    it("adds the section without which pac packs no web resource, and takes a version", async () => {
      project.write({ "Team/Other/Customizations.xml": "<a>\n\t<Entities />\n\t<Languages />\n</a>" });
      await project.succeeds("pack --into Team --solution-version 3.2");
      expect(project.text("Team/Other/Customizations.xml")).toContain("\n\t<WebResources />\n\t<Languages />");
      expect(project.text(MANIFEST)).toContain("<Version>3.2</Version>");
    });

    it("puts every file back when a later one cannot be written", async () => {
      configure(NEW, OLD, { ...NEW, name: "fab_/z/z.css" });
      project.write({ "Team/WebResources/fab_/z": "in the way" });
      await refuses("pack --into Team", "No file was changed.");
    });

    it("refuses another type, a taken id and a taken file", async () => {
      configure({ ...OLD, type: "css" });
      await refuses("pack --into Team", "has another type than css");
      configure({ ...NEW, id: OLD_ID });
      await refuses("pack --into Team", "has the id of fab_/Old.js");
      configure(OLD);
      project.write({ [DESCRIPTION]: TEAM[DESCRIPTION].replace("fab_/Old.js", "fab_older") });
      await refuses("pack --into Team", "would replace the file of fab_older");
    });

    it("does not replace a script's source by its build", async () => {
      project.configure({ scripts: [{ entry: "Team/WebResources/fab_/Old.js", name: OLD.name, global: "Old" }] });
      await refuses("pack --into Team --no-type-check", "its build would replace it");
    });

    it("says what to name instead of a zip, a parent folder or a broken solution", async () => {
      project.write({ "Team.zip": "PK" });
      await refuses("pack --into Team.zip", "pac solution unpack");
      await refuses("pack --into .", "Name one of: Team.");
      await refuses("pack --into gone", "gone does not exist");
      project.write({ [MANIFEST]: TEAM[MANIFEST].replace("</Version>", "") });
      await refuses("pack --into Team", MANIFEST);
    });
  });

  describe("with --unpacked", () => {
    it("refuses a manifest that holds more than its own web resources, and points to --into", async () => {
      project.write(unpackedSolution("dist/Depots", { name: "Depots" }));
      await refuses(
        "pack --unpacked",
        '(3 of 3), and --unpacked would replace it. To add to that solution, run "formwright pack --into dist/Depots"',
      );
    });

    it("refuses that manifest in another case too", async () => {
      project.write(unpackedSolution("dist/Depots", { name: "Depots" }));
      renameSync("dist/Depots/Other/Solution.xml", "dist/Depots/Other/solution.xml");
      await refuses("pack --unpacked", "--into dist/Depots");
    });

    it("writes Managed 2 with --both, and keeps it afterwards", async () => {
      await project.succeeds("pack --unpacked --both");
      await project.succeeds("pack --unpacked");
      expect(project.text("dist/Depots/Other/Solution.xml")).toContain("<Managed>2</Managed>");
      await refuses("pack --both", "pack --unpacked --both");
    });

    it("gives a web resource the config's id", async () => {
      configure({ ...NEW, id: `{${OLD_ID.toUpperCase()}}` });
      await project.succeeds("pack --unpacked");
      await project.succeeds("pack --unpacked");
      expect(project.text("dist/Depots/WebResources/fab_/a.css.data.xml")).toContain(`{${OLD_ID}}`);
    });
  });

  describe("a web resource that takes the place of a source's", () => {
    const offline = TEAM[DESCRIPTION].replace("Offline>0", "Offline>1").replace(
      "<WebResourceType>",
      "<Description>For depots</Description>$&",
    );

    it("keeps its id and its settings in a zip", async () => {
      project.configure({ sources: ["Team"], webResources: [OLD] }, { [DESCRIPTION]: offline });
      expect((await project.run("pack")).errors).toBe("");
      const xml = Buffer.from(unzipSync(project.bytes("dist/Depots_1_2_0.zip"))["customizations.xml"]).toString();
      for (const kept of [OLD_ID, "s script<", ">For depots<", "Offline>1<"]) expect(xml).toContain(kept);
    });

    it("brings none of an older copy's settings into a solution that has it", async () => {
      const older = {
        ...unpackedSolution("Older"),
        [DESCRIPTION.replace("Team", "Older")]: offline.replace("Kim", "Al"),
      };
      project.configure({ sources: ["Older"], webResources: [OLD] }, older);
      await project.succeeds("pack --into Team");
      expect(changed()).toEqual(["WebResources/fab_/Old.js"]);
    });

    it("is told of when the config gives it another id", async () => {
      project.configure({ sources: ["Team"], webResources: [{ ...OLD, id: idOf("other") }] });
      expect((await project.run("pack")).errors).toContain(`fab_/old.js has "id": "${OLD_ID}"`);
    });
  });

  it("names a source's buttons that call the project's script", async () => {
    const action = `<Actions><JavaScriptFunction FunctionName="mine" Library="$webresource:${OLD.name}" /></Actions>`;
    const ribbon = `<RibbonDiffXml><CommandDefinitions><CommandDefinition Id="fab.Go">${action}</CommandDefinition></CommandDefinitions></RibbonDiffXml>`;
    project.configure({ sources: ["Team"], webResources: [OLD] }, { "Team/Entities/Account/RibbonDiff.xml": ribbon });
    expect(await project.succeeds("pack")).toMatch(
      /Ribbon buttons are not deployed.*RibbonDiff.xml to account.*fab.Go/,
    );
    expect(await project.succeeds("pack --into Team")).not.toContain("Ribbon buttons");
  });

  it("packs whatever is wrong with the sample rows", async () => {
    project.configure({ webResources: [NEW], rows: "rows.json" }, { "rows.json": "{" });
    expect(await project.succeeds("pack")).toContain("Wrote dist/Depots_1_2_0.zip");
  });

  it("ends with the steps that remain: the import, handlers, idle scripts and buttons", async () => {
    project.configure(
      {
        webResources: [OLD],
        scripts: [{ entry: "idle.js", name: "fab_/idle.js", global: "Idle" }],
        forms: [{ table: "account", file: "main.xml" }],
        ribbons: [{ table: "account", file: "ribbon.xml" }],
      },
      {
        "idle.js": "export function run() {}",
        "main.xml": formWith(["mine", OLD.name], ["theirs", "new_other.js"]),
        "ribbon.xml":
          '<RibbonDiffXml><CommandDefinitions><CommandDefinition Id="fab.Go" /></CommandDefinitions></RibbonDiffXml>',
      },
    );
    const output = await project.succeeds("pack --no-type-check");
    expect(output.split("Steps that remain:\n")[1].split("\n")).toEqual([
      jasmine.stringMatching(/^1\. Import it/),
      '2. Add to the account form "main", and publish it:',
      "     mine on OnLoad, from fab_/old.js",
      jasmine.stringMatching(/^3\. No form of the project names fab_\/idle.js/),
      jasmine.stringMatching(/^4\. Ribbon buttons are not deployed.*fab.Go$/),
      jasmine.stringContaining("deploy --register"),
    ]);
  });
});
