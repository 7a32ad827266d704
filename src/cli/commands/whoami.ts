import type { Command } from "commander";
import { connect, type ConnectionFlags } from "../connection/connect.js";
import type { Terminal } from "../terminal.js";
import { examples, projectOption, withConnection } from "./options.js";

export function addWhoAmICommand(program: Command, terminal: Terminal): void {
  withConnection(program.command("whoami"))
    .description("check the sign-in, and show the user")
    .addOption(projectOption())
    .addHelpText("after", examples("formwright whoami --url https://fabrikam.crm.dynamics.com --client-id <id>"))
    .action(async (flags: ConnectionFlags) => {
      const service = await connect(flags, terminal);
      const { UserId, OrganizationId } = await service.get<{ UserId: string; OrganizationId: string }>("WhoAmI()");
      // The sign-in is good even if its roles cannot read users.
      const user = await service.get<{ fullname: string }>(`systemusers(${UserId})?$select=fullname`).catch(() => null);
      terminal.print(`User         ${user?.fullname ? `${user.fullname} (${UserId})` : UserId}`);
      terminal.print(`Environment  ${service.url} (${OrganizationId})`);
    });
}
