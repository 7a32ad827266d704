import { UserError } from "../../solution/door.js";

const MOST_NAMED = 10;

/** Names all that `--allow-managed` would let through, so that nobody passes it for one and changes many. */
export function refuseManaged(subjects: string[]): void {
  if (subjects.length === 0) return;
  const more = subjects.length > MOST_NAMED ? [`${subjects.length - MOST_NAMED} more`] : [];
  const names = new Intl.ListFormat("en-GB").format([...subjects.slice(0, MOST_NAMED), ...more]);
  const [verb, pronoun] = subjects.length > 1 ? ["are", "them"] : ["is", "it"];
  throw new UserError(
    `In this environment ${names} ${verb} managed. ` +
      `Changing ${pronoun} adds an unmanaged layer, which hides later releases of ${pronoun}. ` +
      "Deploy to a development environment, or pass --allow-managed.",
  );
}
