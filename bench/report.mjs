// The output is Markdown, and is the part of docs/performance.md between its two markers.
import { readFileSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, loadavg, totalmem, type } from "node:os";
import { join } from "node:path";
import { format } from "prettier";
import { root } from "../scripts/lib/processes.mjs";

const PAGE = join(root, "docs/performance.md");
const FIGURES = /(?<=<!-- bench:start -->\n)[^]*(?=<!-- bench:end -->)/;
const PEERS = ["dynamics-web-api", "dataverse-ify", "@delegateas/xrmquery"];

export const whole = (number) => Math.round(number).toLocaleString("en-US");
export const ms = (time) => `${time < 100 ? time.toFixed(1) : whole(time)} ms`;
export const times = (ratio) => `${ratio.toFixed(ratio < 10 ? 2 : 1)}×`;

const markdown = (blocks) => format(blocks.filter(Boolean).join("\n\n"), { parser: "markdown" });

/** A case gives its `title`, its `method`, and a `table` whose first row is the header. */
export function formatCase({ name, title, method, table: [header, ...rows] }) {
  const lines = [header, header.map(() => "-"), ...rows].map(
    (row) => `| ${header.map((_, column) => row[column] ?? "").join(" | ")} |`,
  );
  return markdown([`## ${title}`, `${method} Command: \`npm run bench -- ${name}\`.`, lines.join("\n")]);
}

/** Call the result when the run ends, so that it can give the load at both ends. */
export function describeMachine(browserVersion) {
  const load = () => loadavg()[0].toFixed(1);
  const loadBefore = load();
  const versionOf = (name) => JSON.parse(readFileSync(join(root, "node_modules", name, "package.json"))).version;
  return () =>
    `Measured on ${cpus()[0].model.trim()}, ${availableParallelism()} cores, ${whole(totalmem() / 2 ** 30)} GB, ` +
    `${type()}, with Chromium ${browserVersion} and Node ${process.versions.node}. ` +
    `The load average was ${loadBefore} before the run and ${load()} after it. ` +
    `The peers are ${PEERS.map((name) => `${name} ${versionOf(name)}`).join(", ")}.`;
}

export function writePage(sections) {
  const page = readFileSync(PAGE, "utf8");
  if (!FIGURES.test(page)) throw new Error(`${PAGE} lacks <!-- bench:start --> or <!-- bench:end -->.`);
  writeFileSync(
    PAGE,
    page.replace(FIGURES, () => `\n${sections.join("\n")}\n`),
  );
}
