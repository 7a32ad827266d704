import { statSync } from "node:fs";
import { challengedAuthority, environmentUrl, namedAuthority } from "../../src/cli/connection/addresses.js";
import { signIn } from "../../src/cli/connection/sign-in.js";
import { useLoopbackServer } from "./loopback-server.js";
import { loopbackFetch, useScratchProject } from "../support/scratch-project.js";
import { CLIENT_ID, SECRET, useTokenServer } from "./token-server.js";

describe("An address", () => {
  it("of an environment can be a host, a Web API's or a page's", () => {
    for (const text of [
      " org.example ",
      "https://org.example/",
      "https://org.example/api/data/v9.2/",
      "https://org.example/main.aspx?appid=1",
    ]) {
      expect(environmentUrl(text, "--url")).toBe("https://org.example");
    }
  });

  it("is refused, and not quoted, when it is not https or holds a password", () => {
    expect(() => environmentUrl("http://org.example", "--url")).toThrowError(/^--url must be an https URL/);
    expect(() => namedAuthority("http://login.example/a")).toThrowError(/^The authority must be an https URL/);
    expect(() => environmentUrl("https://kim:pw@org.example", "--url")).toThrowError(
      "--url holds a user name or password. Remove it.",
    );
  });

  for (const [challenge, authority] of [
    ["Bearer authorization_uri=https://login.microsoftonline.com/t1/oauth2/authorize, resource_id=x", "com/t1"],
    ['Bearer authorization_uri="https://login.microsoftonline.com/common/oauth2/authorize"', "com/organizations"],
    ["Negotiate, Bearer error=a, authorization_uri=https://login.microsoftonline.us/t2/oauth2/authorize", "us/t2"],
  ]) {
    it(`of the authority is read from ${challenge}`, () => {
      expect(challengedAuthority(challenge, "org")).toBe(`https://login.microsoftonline.${authority}`);
    });
  }

  it("in a challenge must be exactly one of Microsoft's", () => {
    for (const uri of [
      "https://login.microsoftonline.com.example/t",
      "https://login.microsoftonline.com@login.example/t",
      "https://login.microsoftonline.com:8443/t",
      "http://login.microsoftonline.com/t",
    ]) {
      expect(() => challengedAuthority(`Bearer authorization_uri=${uri}`, "org")).toThrowError(
        /not one of Microsoft's/,
      );
    }
    expect(() => challengedAuthority(null, "org")).toThrowError(/does not say where to sign in/);
  });
});

describe("Signing in", () => {
  const project = useScratchProject();
  const entra = useTokenServer();
  const visits = [];
  const service = useLoopbackServer((request) => {
    visits.push(request.method);
    const challenge = `Bearer authorization_uri=${entra.authority}/oauth2/authorize`;
    return new Response(null, { status: 401, headers: { "WWW-Authenticate": challenge } });
  });
  let shown;
  beforeEach(() => ([shown, visits.length] = [[], 0]));

  function start(variables, terminal) {
    const defaults = { FORMWRIGHT_CLIENT_ID: CLIENT_ID, FORMWRIGHT_AUTHORITY: entra.authority };
    const surroundings = { fetch: loopbackFetch, warn: (line) => shown.push(line), ask: fail, ...terminal };
    return signIn({ probe: `${service.url}/api` }, {}, { ...surroundings, variables: { ...defaults, ...variables } });
  }

  it("needs the user's own application id", async () => {
    await expectAsync(start({ FORMWRIGHT_CLIENT_ID: "" })).toBeRejectedWithError(/needs your app registration's id/);
    await expectAsync(start({ FORMWRIGHT_CLIENT_ID: SECRET })).toBeRejectedWithError(/^The application id is not a/);
  });

  it("takes a ready token before all else, and cannot renew it", async () => {
    const tokens = await start({ FORMWRIGHT_TOKEN: "Bearer a.b.c\n", FORMWRIGHT_CLIENT_SECRET: SECRET });
    expect(await tokens(false)).toBe("a.b.c");
    await expectAsync(tokens(true)).toBeRejectedWithError(/FORMWRIGHT_TOKEN was refused/);
    await expectAsync(start({ FORMWRIGHT_TOKEN: '{"accessToken": "a"}' })).toBeRejectedWithError(/is no access token/);
    expect(entra.requests).toEqual([]);
  });

  describe("with a client secret", () => {
    const withSecret = (variables) => start({ FORMWRIGHT_CLIENT_SECRET: SECRET, ...variables });

    it("asks once for a token to this service, and again when told to renew", async () => {
      const tokens = await withSecret();
      expect([await tokens(false), await tokens(false), await tokens(true)]).toEqual(["token-1", "token-1", "token-2"]);
      expect(entra.requests[0].path).toBe(`${new URL(entra.authority).pathname}/oauth2/v2.0/token`);
      expect(entra.requests[0].scope).toBe(`${service.url}/.default`);
    });

    it("renews a token that is about to expire", async () => {
      entra.lifetime = 120;
      const tokens = await withSecret();
      expect([await tokens(false), await tokens(false)]).toEqual(["token-1", "token-2"]);
    });

    it("sends nothing to a host that only the service has named", async () => {
      await expectAsync(withSecret({ FORMWRIGHT_AUTHORITY: "" })).toBeRejectedWithError(/name it with --authority/);
      expect([visits, entra.requests]).toEqual([["GET"], []]);
    });

    it("follows no redirect with the secret", async () => {
      entra.reply = () => Response.redirect(service.url, 307);
      await expectAsync((await withSecret())(false)).toBeRejectedWithError(/^Sign-in failed: .* no usable reply/);
      expect(visits).toEqual([]);
    });

    it("needs a tenant", async () => {
      const FORMWRIGHT_AUTHORITY = new URL("/common", entra.authority).href;
      await expectAsync(withSecret({ FORMWRIGHT_AUTHORITY })).toBeRejectedWithError(/needs a tenant/);
    });
  });

  describe("by device code", () => {
    it("shows one code however many requests wait, polls, and renews in silence", async () => {
      entra.userErrors = ["authorization_pending"];
      const tokens = await start();
      expect(await Promise.all([tokens(false), tokens(false)])).toEqual(["token-3", "token-3"]);
      expect([await tokens(false), await tokens(true)]).toEqual(["token-3", "token-4"]);
      expect(entra.grants()).toEqual(["code", "device_code", "device_code", "refresh_token"]);
      expect(entra.requests[0].scope.split(" ")).toContain(`${service.url}/user_impersonation`);
      expect(shown).toEqual(["Enter KITE"]);
    });

    it("renews a token that is about to expire", async () => {
      entra.lifetime = 120;
      const tokens = await start();
      expect([await tokens(false), await tokens(false), shown.length]).toEqual(["token-2", "token-3", 1]);
    });

    it("shows a new code when the refresh token is refused", async () => {
      const tokens = await start();
      await tokens(false);
      entra.userErrors = ["invalid_grant"];
      expect([await tokens(true), shown.length]).toEqual(["token-5", 2]);
    });

    it("gives the authority's reason for a refusal", async () => {
      entra.userErrors = ["authorization_declined"];
      await expectAsync((await start())(false)).toBeRejectedWithError(/^Sign-in failed: .*authorization_declined/);
      const unknown = await start({ FORMWRIGHT_CLIENT_ID: CLIENT_ID.replace("1", "2") });
      await expectAsync(unknown(false)).toBeRejectedWithError("Sign-in failed: AADSTS700016: No such application.");
    });

    it("does not start without a terminal", async () => {
      await expectAsync((await start({}, { ask: undefined }))(false)).toBeRejectedWithError(/needs a terminal/);
      expect(entra.requests).toEqual([]);
    });

    it("lasts to the next run only with a cache file, which is its owner's alone", async () => {
      await (
        await start()
      )(false);
      expect(project.list()).toEqual([]);

      const cached = { FORMWRIGHT_TOKEN_CACHE: "home/tokens.json" };
      const first = await (await start(cached))(false);
      expect(await (await start(cached, { ask: undefined }))(false)).toBe(first);
      if (process.platform !== "win32") expect(statSync("home/tokens.json").mode & 0o777).toBe(0o600);
    });

    it("does not overwrite another file with the cache", async () => {
      project.write({ "package.json": { name: "mine" } });
      await expectAsync(start({ FORMWRIGHT_TOKEN_CACHE: "package.json" })).toBeRejectedWithError(/not a token cache/);
    });
  });
});
