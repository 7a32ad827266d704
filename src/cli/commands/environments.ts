import type { Command } from "commander";
import { connectToDiscovery, type DiscoveryFlags } from "../connection/connect.js";
import { sortedBy } from "../../project/door.js";
import type { Terminal } from "../terminal.js";
import { examples, projectOption, withSignIn } from "./options.js";

const ENABLED = 0;

interface Instance {
  FriendlyName: string;
  Url: string;
  State: number;
}

export function addEnvironmentsCommand(program: Command, terminal: Terminal): void {
  withSignIn(program.command("environments"))
    .description("list the environments that you can use")
    .option("--discovery-url <url>", "another cloud's Global Discovery Service (or FORMWRIGHT_DISCOVERY_URL)")
    .addOption(projectOption())
    .addHelpText(
      "after",
      examples(
        "formwright environments --client-id <id>",
        "formwright environments --discovery-url https://globaldisco.crm9.dynamics.com",
      ),
    )
    .action(async (flags: DiscoveryFlags) => {
      const service = await connectToDiscovery(flags, terminal);
      const instances = await service.list<Instance>("Instances?$select=FriendlyName,Url,State");
      if (instances.length === 0) terminal.print("This user has no environments.");
      const width = Math.max(...instances.map(({ Url }) => Url.length));
      for (const { FriendlyName, Url, State } of sortedBy(instances, (instance) => instance.Url)) {
        terminal.print(`${Url.padEnd(width)}  ${FriendlyName}${State === ENABLED ? "" : " (disabled)"}`);
      }
    });
}
