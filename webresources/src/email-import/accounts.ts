import type { Lookup } from "xrm-formwright";
import { api } from "./api.js";
import { inChunks } from "./in-chunks.js";
import { stableId } from "./stable-id.js";
import type { Write, Writer } from "./writer.js";

const FREE_MAIL = [
  /^(aol|fastmail|gmail|gmx|googlemail|hotmail|icloud|live|msn|outlook|protonmail|tutanota|yahoo|yandex|ymail)(\.com?)?\.[a-z]+$/,
  /^(126|163|hey|mac|mail|me|naver|qq|rediffmail|rocketmail|sina|tuta|zoho|zohomail)\.com$/,
  /^(comcast\.net|(free|orange)\.fr|libero\.it|(pm|proton)\.me|(bk|inbox|list|mail)\.ru|(t-online|web)\.de)$/,
];

/** The first domain among these addresses that is not a free-mail one. */
export function companyDomain(addresses: string[]): string | undefined {
  const domains = addresses.map((address) => address.slice(address.indexOf("@") + 1));
  return domains.find((domain) => !FREE_MAIL.some((pattern) => pattern.test(domain)));
}

/** Gives the account of each domain: the one with that website, or else a new one. */
export async function importAccounts(
  domains: string[],
  writer: Writer,
): Promise<Map<string | undefined, Lookup<"account">>> {
  const stored = await inChunks(domains, 3, (some) =>
    api.list("account", {
      select: ["websiteurl"],
      where: { or: some.map((domain) => ({ websiteurl: { contains: domain } })) },
      orderBy: ["statecode", "createdon"],
    }),
  );

  const accounts = new Map<string | undefined, Lookup<"account">>();
  const writes: Write[] = [];
  for (const domain of new Set(domains)) {
    const found = stored.find(({ websiteurl }) => domainOf(websiteurl ?? "") === domain);
    const id = found?.accountid ?? stableId("account", domain);
    accounts.set(domain, { entityType: "account", id });
    const data = { accountid: id, name: domain, websiteurl: `https://${domain}` };
    if (!found) writes.push({ type: "create", table: "account", data, id, label: `Account ${domain}` });
  }

  const { added, refused } = await writer.save("Saving accounts", writes);
  writer.counts.push(`Accounts: ${added} added, ${refused} refused`);
  return accounts;
}

function domainOf(website: string): string {
  return website
    .trim()
    .toLowerCase()
    .replace(/^(https?:\/\/)?(www\.)?|[/?#].*/g, "");
}
