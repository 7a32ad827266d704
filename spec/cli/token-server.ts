import { useLoopbackServer } from "./loopback-server.js";

export const CLIENT_ID = "11111111-2222-4333-8444-555555555555";
export const SECRET = "made~up+secret&for=specs";
const TENANT = "99999999-2222-4333-8444-555555555555";

const encoded = (value) => Buffer.from(JSON.stringify(value)).toString("base64url");
const refusal = (error, error_description) => Response.json({ error, error_description }, { status: 400 });

/** A stand-in for Entra ID: client credentials, authorization codes, device codes and refresh tokens. */
export function useTokenServer() {
  function issue(form, isUser) {
    const access_token = `token-${server.requests.length}`;
    server.valid.add(access_token);
    const user = {
      refresh_token: "refresh-me",
      client_info: encoded({ uid: "kim", utid: TENANT }),
      id_token: `${encoded({ alg: "none" })}.${encoded({ oid: "kim", tid: TENANT, preferred_username: "kim" })}.x`,
    };
    const token = { token_type: "Bearer", access_token, expires_in: server.lifetime, scope: form.scope };
    return Response.json(isUser ? { ...token, ...user } : token);
  }

  const address = useLoopbackServer(async (request) => {
    const form = Object.fromEntries(new URLSearchParams(await request.text()));
    const path = new URL(request.url).pathname;
    server.requests.push({ path, ...form });
    if (server.reply) return server.reply(form);
    if (form.client_id !== CLIENT_ID) return refusal("unauthorized_client", "AADSTS700016: No such application.");
    if (path.endsWith("/devicecode")) {
      return Response.json({ device_code: "d", user_code: "KITE", expires_in: 60, interval: 0, message: "Enter KITE" });
    }
    if (form.grant_type === "client_credentials") {
      if (form.client_secret === SECRET) return issue(form, false);
      return refusal("invalid_client", `AADSTS7000215: ${form.client_secret} is invalid.\r\nTrace ID: 1`);
    }
    const error = server.userErrors.shift();
    return error ? refusal(error, `AADSTS70000: ${error}.`) : issue(form, true);
  });

  const server = {
    get authority() {
      return `${address.url}/${TENANT}`;
    },
    /** The grant of each request so far. */
    grants: () => server.requests.map(({ grant_type }) => grant_type?.replace(/.*:/, "") ?? "code"),
  };
  beforeEach(() =>
    Object.assign(server, { requests: [], valid: new Set(), lifetime: 3600, userErrors: [], reply: undefined }),
  );
  return server;
}
