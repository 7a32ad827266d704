import { useLoopbackServer } from "./loopback-server.js";
import { useScratchProject } from "../support/scratch-project.js";
import { CLIENT_ID, SECRET, useTokenServer } from "./token-server.js";

describe("formwright environments", () => {
  const project = useScratchProject();
  const entra = useTokenServer();
  let replies, paths;
  const discovery = useLoopbackServer(({ url, headers }) => {
    paths.push(url.slice(discovery.url.length));
    if (entra.valid.has(headers.get("Authorization")?.replace("Bearer ", ""))) return replies.shift();
    const challenge = `Bearer authorization_uri=${entra.authority}/oauth2/authorize`;
    return new Response(null, { status: 401, headers: { "WWW-Authenticate": challenge } });
  });
  const line = () => `environments --discovery-url ${discovery.url}`;

  beforeEach(() => {
    paths = [];
    project.variables = {
      FORMWRIGHT_CLIENT_ID: CLIENT_ID,
      FORMWRIGHT_CLIENT_SECRET: SECRET,
      FORMWRIGHT_AUTHORITY: entra.authority,
    };
  });

  it("signs in as a user, waits out a 429, and lists them in order", async () => {
    const value = [
      { Url: "https://test.example", FriendlyName: "Test", State: 1 },
      { Url: "https://dev.example", FriendlyName: "R&D", State: 0 },
    ];
    replies = [new Response(null, { status: 429, headers: { "Retry-After": "0" } }), Response.json({ value })];
    expect(await project.succeeds(line(), { ask: fail })).toBe(
      "https://dev.example   R&D\nhttps://test.example  Test (disabled)",
    );
    expect(paths).toEqual(Array(2).fill("/api/discovery/v2.0/Instances?$select=FriendlyName,Url,State"));
    expect(entra.grants()).toEqual(["code", "device_code"]);
    expect(entra.requests[0].scope).toContain(`${discovery.url}/user_impersonation`);
  });

  it("says when there are none", async () => {
    replies = [Response.json({ value: [] })];
    expect(await project.succeeds(line(), { ask: fail })).toBe("This user has no environments.");
  });

  it("says when the URL is some other service's", async () => {
    for (const reply of [new Response("<html>"), Response.json({})]) {
      replies = [reply];
      const { code, errors } = await project.run(line(), { ask: fail });
      expect([code, errors]).toEqual([1, jasmine.stringMatching(/^Enter KITE\nerror: .*Check the URL.*$/)]);
    }
  });

  it("asks the service where to sign in", async () => {
    delete project.variables.FORMWRIGHT_AUTHORITY;
    expect(await project.fails(line())).toContain("not one of Microsoft's sign-in hosts");
    expect(paths).toEqual(["/api/aad/challenge"]);
  });
});
