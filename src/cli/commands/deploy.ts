import { type Command, Option } from "commander";
import { readBytes, type Solution, watchBuilds } from "../../project/door.js";
import { connect, type ConnectionFlags } from "../connection/connect.js";
import type { Service } from "../connection/service.js";
import { importPackage, type Package, readPackage } from "../deploy/import.js";
import { upload, type UploadOptions } from "../deploy/upload.js";
import { solutionZip, UserError } from "../../solution/door.js";
import type { Terminal } from "../terminal.js";
import { buildSolution, reportBuild } from "./build-solution.js";
import { type BuildFlags, examples, minifyOption, projectOption, typeCheckOption, withConnection } from "./options.js";

interface DeployFlags extends BuildFlags, ConnectionFlags, UploadOptions {
  watch?: boolean;
  import?: string | true;
  managed?: boolean;
}

async function packageFor(flags: DeployFlags, terminal: Terminal): Promise<Package> {
  if (typeof flags.import === "string") return readPackage(readBytes(flags.import), flags.import);
  return readPackage(solutionZip(await buildSolution(flags, terminal), flags.managed ?? false), "The project's zip");
}

async function watch(service: Service, flags: DeployFlags, terminal: Terminal): Promise<void> {
  // A sign-in that cannot work should end the command now, not fail again at every save.
  await service.get("WhoAmI()");
  let { force } = flags;
  for await (const result of watchBuilds(flags.project, { ...flags, signal: terminal.signal })) {
    let solution: Solution | undefined;
    try {
      solution = reportBuild(result, terminal);
      await upload(service, solution, { dryRun: flags.dryRun, force }, terminal);
      force = false;
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      terminal.warn(`error: ${error.message}`);
      // An upload that failed may have left web resources unpublished.
      if (solution) force = true;
    }
    terminal.print("Watching for changes. Press Ctrl+C to stop.");
  }
}

async function deploy(flags: DeployFlags, terminal: Terminal): Promise<void> {
  if (flags.managed && flags.import !== true) {
    throw new UserError('--managed is for the zip that deploy builds itself. Run "deploy --import --managed".');
  }
  const service = await connect(flags, terminal);
  if (flags.watch) return watch(service, flags, terminal);
  if (flags.import === undefined) return upload(service, await buildSolution(flags, terminal), flags, terminal);

  const solution = await packageFor(flags, terminal);
  if (!flags.dryRun) return importPackage(service, solution, terminal);
  await service.get("WhoAmI()");
  terminal.print(`Would import ${solution.title} into ${service.url}`);
}

export function addDeployCommand(program: Command, terminal: Terminal): void {
  withConnection(program.command("deploy"))
    .description("upload and publish the changed web resources, or import the solution")
    .option("--dry-run", "say what would change, and change nothing")
    .option("--watch", "deploy again after each save")
    .option("--force", "upload and publish the unchanged ones too")
    .addOption(new Option("--import [zip]", "import this solution zip, or the project's").conflicts(["watch", "force"]))
    .option("--managed", "import the project as a managed solution")
    .addOption(projectOption())
    .addOption(minifyOption())
    .addOption(typeCheckOption())
    .addHelpText(
      "after",
      examples(
        "formwright deploy --url https://fabrikam.crm.dynamics.com --dry-run",
        "formwright deploy --watch --no-minify",
        "formwright deploy --import dist/FabScripts_1_0_0_managed.zip",
      ),
    )
    .action((flags: DeployFlags) => deploy(flags, terminal));
}
