/**
 * The page's only script. The gateway draws the page; this fetches it again each second and changes what
 * differs, so that focus, scrolling and a finger on a button are left alone.
 */
export const SCRIPT = `
const byId = (id) => document.getElementById(id);
function patch(old, fresh) {
  if (old.isEqualNode(fresh)) return;
  if (old.nodeName !== fresh.nodeName || old.nodeType !== Node.ELEMENT_NODE) return old.replaceWith(fresh);
  for (const name of old.getAttributeNames()) if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of fresh.attributes) old.setAttribute(name, value);
  const [olds, freshes] = [[...old.childNodes], [...fresh.childNodes]];
  freshes.forEach((child, i) => (olds[i] ? patch(olds[i], child) : old.append(child)));
  for (const child of olds.slice(freshes.length)) child.remove();
}
async function refresh() {
  let fresh;
  try {
    const response = await fetch(location.pathname, { signal: AbortSignal.timeout(4000) });
    fresh = new DOMParser().parseFromString(await response.text(), "text/html").getElementById("live");
  } catch {}
  if (fresh) patch(byId("live"), fresh);
  byId("lost").hidden = Boolean(fresh);
  document.body.classList.toggle("lost", !fresh);
}
(async () => {
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, 1000));
    await refresh();
  }
})();
document.addEventListener("click", async ({ target }) => {
  const path = target.closest("button")?.dataset.post;
  if (!path) return;
  const headers = { Authorization: "Bearer " + location.hash.slice(1) };
  const response = await fetch(path, { method: "POST", headers }).catch(() => undefined);
  byId("refusal").textContent = !response || response.ok ? "" : await response.text();
  await refresh();
});
`;
