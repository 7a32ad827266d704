import { UserError } from "../../solution/door.js";

export function managedRefusal(subject: string): UserError {
  return new UserError(
    `In this environment ${subject} is managed. Changing it adds an unmanaged layer, which hides later releases of it. ` +
      "Deploy to a development environment, or pass --allow-managed.",
  );
}
