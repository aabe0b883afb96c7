const KEY = "toolbus.token";
const LINK = "#token=";

const signOuts = new EventTarget();

export const savedToken = () => localStorage.getItem(KEY);

/** @param {string} token */
export const saveToken = (token) => localStorage.setItem(KEY, token);

export function signOut() {
  localStorage.removeItem(KEY);
  sessionStorage.clear();
  signOuts.dispatchEvent(new Event("out"));
}

/**
 * Also hears of a sign-out, or of another token, in another tab.
 * @param {() => void} listener
 */
export function onSignOut(listener) {
  signOuts.addEventListener("out", listener);
  addEventListener("storage", (change) => change.key === KEY && listener());
}

/** Moves the token of a sign-in link out of the address bar, and says whether there was one. */
export function takeTokenFromAddress() {
  if (!location.hash.startsWith(LINK)) return false;
  const fragment = new URLSearchParams(location.hash.slice(1).replaceAll("+", "%2B"));
  history.replaceState(null, "", location.pathname);
  saveToken(fragment.get("token") ?? "");
  return true;
}
