// Keeps a page up to date by fetching it again, and changes only what differs, so that focus and scrolling stay.

const main = document.querySelector("main");
const offline = document.querySelector("#offline");
const news = document.querySelector("#news");

function isSame(node, fresh) {
  return node.nodeName === fresh.nodeName && node.id === fresh.id;
}

function updateChildren(parent, freshParent) {
  const freshIds = new Set([...freshParent.children].map(({ id }) => id));
  for (const child of [...parent.children]) if (child.id && !freshIds.has(child.id)) child.remove();
  let next = parent.firstChild;
  for (const fresh of [...freshParent.childNodes]) {
    // What stands before an element that stays is removed, since moving the element would take its focus.
    const stays = fresh.id ? [...parent.children].find((child) => isSame(child, fresh)) : undefined;
    while (stays && next && next !== stays) {
      const stale = next;
      next = next.nextSibling;
      stale.remove();
    }
    if (next && isSame(next, fresh)) {
      update(next, fresh);
      next = next.nextSibling;
    } else parent.insertBefore(fresh, next);
  }
  while (next && parent.lastChild !== next) parent.lastChild.remove();
  next?.remove();
}

function update(node, fresh) {
  if (node.isEqualNode(fresh)) return;
  if (!(node instanceof Element)) {
    node.nodeValue = fresh.nodeValue;
    return;
  }
  // A form that the operator may be filling in.
  if (node.hasAttribute("data-keep")) return;
  const following = node.hasAttribute("data-follow") && node.scrollHeight - node.scrollTop - node.clientHeight < 30;
  for (const { name } of [...node.attributes])
    if (name !== "open" && !fresh.hasAttribute(name)) node.removeAttribute(name);
  for (const { name, value } of fresh.attributes) if (node.getAttribute(name) !== value) node.setAttribute(name, value);
  updateChildren(node, fresh);
  if (following) node.scrollTop = node.scrollHeight;
}

async function refresh() {
  const reply = await fetch(location.href, { signal: AbortSignal.timeout(20_000) });
  if (reply.status === 401) return location.reload();
  if (!reply.ok) throw new Error(reply.statusText);
  const page = new DOMParser().parseFromString(await reply.text(), "text/html");
  const latest = (root) => root.querySelector("[data-news]")?.dataset.news;
  if (latest(page) !== latest(main)) news.textContent = latest(page);
  document.title = page.title;
  update(main, page.querySelector("main"));
}

for (const log of document.querySelectorAll("[data-follow]")) log.scrollTop = log.scrollHeight;

// On a narrow screen, the graph opens at the step that matters.
for (const graph of document.querySelectorAll(".graph")) {
  const step = graph.querySelector(".node.failed, .node.running");
  if (step) graph.scrollLeft = step.getBoundingClientRect().left - graph.clientWidth / 2;
}

// A second click would start a second build.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.method !== "post") return;
  if (event.timeStamp - (form.sentAt ?? Number.NEGATIVE_INFINITY) < 3000) event.preventDefault();
  else form.sentAt = event.timeStamp;
});

while (main.dataset.refresh) {
  await new Promise((resolve) => setTimeout(resolve, main.dataset.refresh * 1000));
  if (document.hidden) continue;
  offline.hidden = await refresh().then(
    () => true,
    () => false,
  );
}
