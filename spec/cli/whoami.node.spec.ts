import { useEnvironment } from "./environment.js";
import { useScratchProject } from "../support/scratch-project.js";

describe("formwright whoami", () => {
  const project = useScratchProject();
  const environment = useEnvironment(project);

  it("shows the user and the environment", async () => {
    const { user, url } = environment.org;
    expect(await project.succeeds("whoami")).toContain(`User         ${user.name} (${user.id})\nEnvironment  ${url} (`);
  });

  it("signs in by device code, shown apart from the result, and prefers options to variables", async () => {
    const { FORMWRIGHT_URL, FORMWRIGHT_CLIENT_ID, FORMWRIGHT_AUTHORITY } = project.variables;
    project.variables = { FORMWRIGHT_URL: "?", FORMWRIGHT_CLIENT_ID: "?", FORMWRIGHT_AUTHORITY: "?" };
    const line = `whoami --url ${FORMWRIGHT_URL} --client-id ${FORMWRIGHT_CLIENT_ID} --authority ${FORMWRIGHT_AUTHORITY}`;
    const { code, errors } = await project.run(line, { ask: fail });
    expect([code, errors]).toEqual([0, "Enter KITE"]);
  });

  it("speaks an on-premises server's version of the Web API", async () => {
    const versions = () => new Set(environment.org.requests.splice(0).map(({ url }) => /\/v(\d\.\d)\//.exec(url)[1]));
    project.variables.FORMWRIGHT_API_VERSION = "9.1";
    await project.succeeds("whoami");
    expect(versions()).toEqual(new Set(["9.1"]));
    await project.succeeds("whoami --api-version 9.0");
    expect(versions()).toEqual(new Set(["9.0"]));
    expect(await project.fails("whoami --api-version ../9")).toContain("such as 9.0 or 9.1");
  });

  it("needs a URL", async () => {
    delete project.variables.FORMWRIGHT_URL;
    expect(await project.fails("whoami")).toContain("Pass --url, or set FORMWRIGHT_URL.");
  });

  it("masks a secret that the authority repeats", async () => {
    project.variables.FORMWRIGHT_CLIENT_SECRET = "wrong-secret";
    expect(await project.fails("whoami")).toBe("Sign-in failed: AADSTS7000215: *** is invalid.");
  });

  it("masks a token that the service repeats, and drops control characters", async () => {
    environment.org.failNext({ status: 403, message: "\u001b[2Jtoken-1 is no member" });
    const error = await project.fails("whoami");
    expect(error).toContain(" is no member");
    expect(error).not.toMatch(/token-1|\p{Cc}/u);
  });

  it("takes a ready token, and says when it has expired", async () => {
    project.variables.FORMWRIGHT_TOKEN = "ready-token";
    environment.entra.valid.add("ready-token");
    await project.succeeds("whoami");
    environment.entra.valid.clear();
    expect(await project.fails("whoami")).toMatch(/^FORMWRIGHT_TOKEN was refused/);
  });

  it("gives up when a new token is refused too", async () => {
    environment.open({ token: () => false });
    expect(await project.fails("whoami")).toContain("refused the sign-in");
    expect(environment.entra.requests.length).toBe(2);
  });

  it("says when the connection fails", async () => {
    environment.org.failWhen(() => ({ connectionLost: "before" }));
    expect(await project.fails("whoami")).toContain("Check the URL and your connection.");
  });
});
