import { Option } from "commander";

export interface ProjectFlags {
  project?: string;
}

export interface BuildFlags extends ProjectFlags {
  typeCheck: boolean;
  minify?: boolean;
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

export function typeCheckOption(): Option {
  return new Option("--no-type-check", "build in spite of type errors");
}

export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}`;
}
