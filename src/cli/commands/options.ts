import { type Command, Option } from "commander";

export interface ProjectFlags {
  project?: string;
}

export interface BuildFlags extends ProjectFlags {
  typeCheck: boolean;
  minify?: boolean;
  sourceMaps?: boolean;
}

export function projectOption(): Option {
  return new Option("-p, --project <path>", "the config file or its folder (default: the nearest one)");
}

export function outOption(): Option {
  return new Option("-o, --out <folder>", 'where to write (default: the config\'s "output")');
}

export function minifyOption(): Option {
  return new Option("--no-minify", "ship the scripts readable, for debugging");
}

export function sourceMapsOption(): Option {
  return new Option("--source-maps", "ship each script with its map, and so with its sources, for debugging");
}

export function typeCheckOption(): Option {
  return new Option("--no-type-check", "build in spite of type errors");
}

export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}`;
}

export function withSignIn(command: Command): Command {
  return command
    .option("--client-id <id>", "your app registration's id (or FORMWRIGHT_CLIENT_ID)")
    .option("--authority <url>", "where to sign in, if not where the service says (or FORMWRIGHT_AUTHORITY)")
    .option("--device-code", "sign in by device code, not through the browser")
    .addHelpText(
      "after",
      "\nSigns in with FORMWRIGHT_TOKEN if it is set, else FORMWRIGHT_CLIENT_SECRET, else the browser or a device code.",
    );
}

export function withConnection(command: Command): Command {
  return withSignIn(
    command
      .option("--url <url>", "the environment (or FORMWRIGHT_URL)")
      .option(
        "--api-version <version>",
        "9.0 or 9.1 for an on-premises server (or FORMWRIGHT_API_VERSION; default: 9.2)",
      ),
  );
}
