import { useCheckedSeeds } from "./seeded-project.js";

const RUNAWAYS = {
  "loops for ever, and catches what would stop it": {
    body: `while (true) { try { form.getAttribute("fab_name"); } catch (error) {} }`,
    says: /loops for ever/,
  },
  "eats memory": { body: `for (var all = []; ; ) all.push(new Array(1e6).fill(0));`, says: /memory/ },
  "recurses in its error handler": {
    body: `(function report() { try { nowhere(); } catch (error) { report(); } })();`,
    says: /calls itself without end/,
  },
};

describe("Check, on a script that runs away", () => {
  const checked = useCheckedSeeds({ ...RUNAWAYS, last: { body: `throw new Error("Reached");` } });

  for (const [name, { says }] of Object.entries(RUNAWAYS)) {
    it(`stops and reports one that ${name}`, () => {
      const { findings, file } = checked(name);
      expect(findings).toContain({ kind: "error", message: jasmine.stringMatching(says), file, line: 2 });
    });
  }

  it("goes on with the other forms", () => {
    expect(checked("last").findings.map(({ message }) => message)).toEqual([jasmine.stringContaining("Reached")]);
  });
});
