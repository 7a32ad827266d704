import { createHash } from "node:crypto";
import { isDesktop } from "../../../src/cli/browser.js";
import { useScratchProject } from "../../support/scratch-project.js";
import { useEnvironment } from "../environment.js";
import { CLIENT_ID, SECRET } from "../token-server.js";

describe("A user's sign-in", () => {
  const project = useScratchProject();
  const environment = useEnvironment(project);
  const { entra } = environment;
  let opened;

  /** Stands in for the browser: it visits nothing but the command's own listener on loopback. */
  function atDesktop(answer = { code: "made-up" }) {
    async function openBrowser(url) {
      opened = new URL(url);
      const { redirect_uri, state, response_mode } = Object.fromEntries(opened.searchParams);
      const listener = `http://127.0.0.1:${new URL(redirect_uri).port}/`;
      const body = new URLSearchParams({ ...answer, ...(state && { state }) });
      await (response_mode === "form_post"
        ? fetch(listener, { method: "POST", body, redirect: "manual" })
        : fetch(`${listener}?${body}`, { redirect: "manual" }));
    }
    return { ask: fail, openBrowser };
  }

  beforeEach(() => {
    opened = undefined;
    delete project.variables.FORMWRIGHT_CLIENT_SECRET;
    project.configure({ webResources: [{ file: "a.css", name: "fab_a" }] }, { "a.css": "" });
  });

  it("goes through the browser at a desktop, with a proof key", async () => {
    await project.succeeds("deploy", atDesktop());
    const [{ code, code_verifier }] = entra.requests;
    expect([entra.grants(), code]).toEqual([["authorization_code"], "made-up"]);
    expect(opened.href).toContain(`${entra.authority}/oauth2/v2.0/authorize?`);
    expect(opened.searchParams.get("code_challenge")).toBe(
      createHash("sha256").update(code_verifier).digest("base64url"),
    );
  });

  it("is by device code when that is asked for", async () => {
    await project.succeeds("deploy --device-code", atDesktop());
    expect([entra.grants(), opened]).toEqual([["code", "device_code"], undefined]);
  });

  it("is by device code when no browser opens", async () => {
    const { code, errors } = await project.run("deploy", {
      ask: fail,
      openBrowser: () => Promise.reject(new Error("none")),
    });
    expect([code, errors]).toEqual([0, jasmine.stringMatching(/No browser opened.*\nEnter KITE/)]);
  });

  it("takes only a local screen for a desktop", () => {
    const places = [
      ["win32", {}],
      ["linux", { DISPLAY: ":0" }],
      ["linux", {}],
      ["darwin", { SSH_TTY: "/dev/x" }],
    ];
    expect(places.map((place) => isDesktop(...place))).toEqual([true, true, false, false]);
  });

  for (const [number, remedy] of [
    [530035, "sign in through the browser"],
    [53003, "sign in through the browser"],
    [7000218, "Allow public client flows"],
    [700016, "Check the application id"],
  ]) {
    it(`names the remedy when a device code is refused with AADSTS${number}`, async () => {
      const refusal = { error: "invalid_grant", error_description: `AADSTS${number}: No.` };
      entra.reply = () => Response.json(refusal, { status: 400 });
      expect(await project.fails("deploy", { ask: fail })).toMatch(
        `^Sign-in failed: AADSTS${number}: No\\. .*${remedy}`,
      );
    });
  }

  it("names the remedy when the browser brings a refusal", async () => {
    const browser = atDesktop({ error: "consent_required", error_description: "AADSTS65001: No consent." });
    expect((await project.run("deploy", browser)).errors).toMatch(
      /error: Sign-in failed: .*AADSTS65001.*user_impersonation/,
    );
  });

  it("takes the URL and the application id from the config, after the variables, and no secret", async () => {
    const { FORMWRIGHT_URL: url, FORMWRIGHT_AUTHORITY } = project.variables;
    project.variables = { FORMWRIGHT_AUTHORITY, FORMWRIGHT_CLIENT_SECRET: SECRET };
    project.configure({ environment: { url, clientId: CLIENT_ID } });
    expect(await project.succeeds("deploy --dry-run")).toContain(url);

    project.variables.FORMWRIGHT_URL = url;
    project.configure({ environment: { url: "http://127.0.0.1:1", clientId: CLIENT_ID } });
    expect(await project.succeeds("deploy --dry-run")).toContain(url);

    project.configure({ environment: { url, clientId: CLIENT_ID, clientSecret: "hush" } });
    expect(await project.fails("deploy")).toMatch(/^(?!.*hush).*clientSecret/);
  });
});
