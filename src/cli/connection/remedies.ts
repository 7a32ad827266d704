import { UserError } from "../../solution/door.js";

export type Flow = "secret" | "browser" | "device code";

const USE_THE_BROWSER =
  "Security defaults and Conditional Access can block device codes: " +
  "sign in through the browser, at a desktop and without --device-code, or set FORMWRIGHT_CLIENT_SECRET.";

const BLOCKED_BY_POLICY = /AADSTS(530035|53003|530036|530032|53000|53001|50097|50076|50079)\b/;

/** By the number in a refusal of Entra ID. That of a wrong secret is not here: it names its own remedy. */
const REMEDIES: [RegExp, string][] = [
  [/AADSTS(7000218|70002)\b/, 'In the app registration, turn on "Allow public client flows" under Authentication.'],
  [
    /AADSTS(50011|500113|9002327)\b/,
    'In the app registration, add the redirect URI http://localhost under "Mobile and desktop applications".',
  ],
  [
    /AADSTS(65001|65004|90094|650057)\b/,
    "Give the app registration the Dynamics CRM permission user_impersonation, and consent to it or ask an administrator to.",
  ],
  [/AADSTS700016\b/, "Check the application id, and that it is registered in the environment's tenant."],
  [/AADSTS7000222\b/, "Make a new secret in the app registration, and set FORMWRIGHT_CLIENT_SECRET to it."],
  [/AADSTS(50020|90072)\b/, "Sign in with an account of the environment's tenant."],
  [/AADSTS50105\b/, "Ask an administrator to assign you to the application."],
  [/AADSTS(50194|50059|90002)\b/, "Name your tenant with --authority."],
  [/AADSTS500011\b/, "Check the environment's URL, and that it belongs to this tenant."],
  [BLOCKED_BY_POLICY, "A policy of the tenant blocks this sign-in. Its administrator finds which in the sign-in log."],
];

/** A blocked code is often refused only on the web page, and here it merely runs out. */
const UNFINISHED = /expired_token|device_code_expired|authorization_declined|access_denied|AADSTS70020\b/;

function remedyFor(refusal: string, flow: Flow): string | undefined {
  if (flow === "device code" && (BLOCKED_BY_POLICY.test(refusal) || UNFINISHED.test(refusal))) return USE_THE_BROWSER;
  return REMEDIES.find(([pattern]) => pattern.test(refusal))?.[1];
}

/** Its message is the sign-in service's own reason. */
export class SignInRefusal extends UserError {
  readonly remedy?: string;

  /** `details` may hold a code that the reason lacks. */
  constructor(reason: string, details: string, flow: Flow) {
    super(`Sign-in failed: ${reason}`);
    this.remedy = remedyFor(`${reason} ${details}`, flow);
  }
}

export function throwWithRemedy(error: unknown): never {
  throw error instanceof SignInRefusal && error.remedy ? new UserError(`${error.message} ${error.remedy}`) : error;
}
