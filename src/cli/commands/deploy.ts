import { type Command, Option } from "commander";
import {
  borrowedHandlers,
  formsNaming,
  type Project,
  readBytes,
  remainingSteps,
  type Solution,
  watchBuilds,
} from "../../project/door.js";
import { connect, type ConnectionFlags } from "../connection/connect.js";
import type { Service } from "../connection/service.js";
import { type CheckedPackage, checkImport, describeImport } from "../deploy/check-import.js";
import { importPackage } from "../deploy/import.js";
import { keepIds } from "../deploy/keep-ids.js";
import { type Package, readPackage } from "../deploy/package.js";
import { listReplacedWork } from "../deploy/replaced-work.js";
import { unregistered } from "../deploy/unregistered.js";
import { upload, type UploadOptions } from "../deploy/upload.js";
import { solutionZip, UserError } from "../../solution/door.js";
import type { Terminal } from "../terminal.js";
import { buildSolution, reportBuild } from "./build-solution.js";
import {
  type BuildFlags,
  examples,
  minifyOption,
  projectOption,
  sourceMapsOption,
  typeCheckOption,
  withConnection,
} from "./options.js";
import { printRemaining, REGISTER_HINT } from "./remaining-steps.js";

interface DeployFlags extends BuildFlags, ConnectionFlags {
  dryRun?: boolean;
  force?: boolean;
  allowManaged?: boolean;
  register?: boolean;
  watch?: boolean;
  import?: string | true;
  managed?: boolean;
}

async function listRemaining(
  service: Service,
  solution: Solution,
  flags: DeployFlags,
  terminal: Terminal,
): Promise<void> {
  const { project, resources } = solution;
  const installed = project.library && !project.library.included ? [project.library] : [];
  const lacking = await unregistered(
    service,
    formsNaming(project, flags.register ? installed : [...resources, ...installed]),
  );
  const steps = remainingSteps(solution, [...lacking, ...(await unregistered(service, borrowedHandlers(solution)))]);
  printRemaining(steps, lacking.length > 0 && !flags.register && REGISTER_HINT, terminal);
}

function uploadProject(
  service: Service,
  solution: Solution,
  flags: DeployFlags & UploadOptions,
  terminal: Terminal,
): Promise<void> {
  const forms = flags.register ? formsNaming(solution.project, solution.resources) : [];
  if (flags.register && forms.length === 0) {
    terminal.warn('warning: No form of the project names its web resources. Add handlers with "formwright register".');
  }
  return upload(service, solution, { ...flags, forms }, terminal);
}

async function watch(service: Service, flags: DeployFlags, terminal: Terminal): Promise<void> {
  // A sign-in that cannot work should end the command now, not fail again at every save.
  await service.get("WhoAmI()");
  let isFirst = true;
  let republish = false;
  for await (const result of watchBuilds(flags.project, { ...flags, signal: terminal.signal })) {
    try {
      const solution = reportBuild(result, terminal);
      const options = { ...flags, force: isFirst && flags.force, republish };
      // An upload that fails may leave web resources unpublished.
      republish = true;
      await uploadProject(service, solution, options, terminal);
      republish = false;
      if (isFirst) await listRemaining(service, solution, flags, terminal);
      isFirst = false;
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      terminal.warn(`error: ${error.message}`);
    }
    terminal.print("Watching for changes. Press Ctrl+C to stop.");
  }
}

async function importZip(
  service: Service,
  zip: Package,
  project: Pick<Project, "folder">,
  flags: DeployFlags,
  terminal: Terminal,
): Promise<CheckedPackage> {
  const checked = await checkImport(service, zip, flags.allowManaged ?? false, terminal);
  if (flags.dryRun) {
    await service.get("WhoAmI()");
    terminal.print(`Would import ${describeImport(checked, service)}`);
    await listReplacedWork(service, checked, terminal);
  } else {
    await importPackage(service, checked, project, terminal);
  }
  return checked;
}

async function deploy(flags: DeployFlags, terminal: Terminal): Promise<void> {
  if (flags.managed && flags.import !== true) {
    throw new UserError('--managed is for the zip that deploy builds itself. Run "deploy --import --managed".');
  }
  const service = await connect(flags, terminal);
  if (flags.watch) return watch(service, flags, terminal);
  if (typeof flags.import === "string") {
    // A zip needs no project, so backups go below the current folder.
    const zip = readPackage(readBytes(flags.import), flags.import);
    await importZip(service, zip, { folder: process.cwd() }, flags, terminal);
    return;
  }
  const solution = await buildSolution(flags, terminal);
  if (flags.import) {
    const zip = readPackage(solutionZip(solution, flags.managed ?? false), "The project's zip");
    const imported = await importZip(service, zip, solution.project, flags, terminal);
    // A managed solution goes to environments downstream, whose ids are not the project's.
    if (!flags.dryRun && !flags.managed) keepIds(solution.project, imported, terminal);
  } else {
    await uploadProject(service, solution, flags, terminal);
  }
  await listRemaining(service, solution, flags, terminal);
}

export function addDeployCommand(program: Command, terminal: Terminal): void {
  withConnection(program.command("deploy"))
    .description("upload and publish the changed web resources, or import the solution")
    .option("--dry-run", "say what would change, and change nothing")
    .option("--register", "add the project's libraries and handlers to the environment's forms")
    .option("--allow-managed", "change a web resource or a form even if it is managed there")
    .option("--watch", "deploy again after each save")
    .option("--force", "upload and publish the unchanged ones too")
    .addOption(
      new Option("--import [zip]", "import this solution zip, or the project's").conflicts([
        "watch",
        "force",
        "register",
      ]),
    )
    .option("--managed", "import the project as a managed solution")
    .addOption(projectOption())
    .addOption(minifyOption())
    .addOption(sourceMapsOption())
    .addOption(typeCheckOption())
    .addHelpText(
      "after",
      examples(
        "formwright deploy --url https://fabrikam.crm.dynamics.com --dry-run",
        "formwright deploy --register",
        "formwright deploy --watch --no-minify",
        "formwright deploy --import dist/FabScripts_1_0_0_managed.zip",
      ),
    )
    .action((flags: DeployFlags) => deploy(flags, terminal));
}
