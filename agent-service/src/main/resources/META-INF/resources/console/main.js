import { onSignOut, takeTokenFromAddress } from "./api/token.js";
import { openConsole } from "./shell/console.js";
import { signIn } from "./shell/sign-in.js";
import { restoreTheme } from "./shell/theme.js";

restoreTheme();
takeTokenFromAddress();
addEventListener("hashchange", (change) => {
  if (!takeTokenFromAddress()) return;
  change.stopImmediatePropagation();
  location.reload();
});

const caller = await signIn();
// A reload leaves nothing of one caller's data or streams for the next.
onSignOut(() => location.reload());
openConsole(caller);
