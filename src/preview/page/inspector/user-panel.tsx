import type { VNode } from "preact";
import type { ProjectView, UserSettings } from "../../protocol.js";
import type { Page } from "../page-state.js";
import { changeUser } from "../server-calls.js";
import { Icon } from "../shell/icon.js";
import { LANGUAGES } from "./languages.js";
import { Panel } from "./panel.js";

/** A change reloads the page, since scripts read both once, as the form loads. */
export function UserPanel({ page, project: { user, roles } }: { page: Page; project: ProjectView }): VNode {
  const change = (changes: Partial<UserSettings>): void => void changeUser(changes).catch(page.report);
  const addRole = (role: string): void => change({ roles: [...new Set([...user.roles, role])] });
  const isKnown = LANGUAGES.some(({ code }) => code === user.language);
  return (
    <Panel title="User">
      <div class="settings">
        <label for="language">Language</label>
        <select
          id="language"
          class="box"
          value={user.language}
          onChange={({ currentTarget }) => change({ language: Number(currentTarget.value) })}
        >
          {!isKnown && <option value={user.language}>{user.language}</option>}
          {LANGUAGES.map(({ code, name }) => (
            <option value={code}>
              {name} ({code})
            </option>
          ))}
        </select>
        <label for="role">Add a role</label>
        <input
          id="role"
          class="box"
          list="roles"
          maxLength={100}
          placeholder="Pick or type its name"
          onChange={({ currentTarget: { value } }) => value.trim() && addRole(value.trim())}
        />
        <datalist id="roles">{roles.map((role) => !user.roles.includes(role) && <option value={role} />)}</datalist>
      </div>
      <ul class="roles" aria-label="Roles">
        {user.roles.map((role) => (
          <li class="pill accent">
            {role}
            <button
              aria-label={`Remove ${role}`}
              onClick={() => change({ roles: user.roles.filter((other) => other !== role) })}
            >
              <Icon name="clear" />
            </button>
          </li>
        ))}
      </ul>
    </Panel>
  );
}
