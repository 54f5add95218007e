import { get } from "./core/api.js";
import { listenForKeys } from "./core/keyboard.js";
import { follow, live } from "./core/live.js";
import { currentRoute } from "./core/route.js";
import { imagesPage } from "./pages/images.js";
import { inboxPage } from "./pages/inbox.js";
import { leasesPage } from "./pages/leases.js";
import { nodesPage } from "./pages/nodes.js";
import { overviewPage } from "./pages/overview.js";
import { problemsBadge, problemsPage } from "./pages/problems.js";
import { switchPage } from "./pages/switch.js";
import { switchesPage } from "./pages/switches.js";
import { setUpFrame, updateFrame } from "./parts/frame.js";
import { searchBox } from "./parts/search.js";

// A page is a function that fills an element for a route, and returns another that is called whenever there is news.
const PAGES = [
  { path: "", title: "Overview", key: "o", open: overviewPage },
  { path: "switches", title: "Switches", key: "s", open: (root, route) => (route.path[1] ? switchPage : switchesPage)(root, route) },
  { path: "inbox", title: "Inbox", key: "i", open: inboxPage, badge: (site) => [site.unknown, "warning"] },
  { path: "leases", title: "Leases", key: "l", open: leasesPage },
  { path: "images", title: "Images", key: "m", open: imagesPage },
  { path: "problems", title: "Problems", key: "p", open: problemsPage, badge: problemsBadge },
  { path: "nodes", title: "Nodes", key: "n", open: nodesPage },
];

let updatePage;

function update() {
  const route = currentRoute();
  const page = PAGES.find(({ path }) => path === route.path[0]) ?? PAGES[0];
  updateFrame(PAGES, page);
  if (live.overview && !updatePage) {
    const root = document.createElement("div");
    root.className = "stack";
    document.getElementById("page").replaceChildren(root);
    document.title = `${route.path[1] ?? page.title} · ztp`;
    updatePage = page.open(root, route);
  }
  updatePage?.();
}

addEventListener("hashchange", () => {
  updatePage = null;
  update();
  document.getElementById("main").focus({ preventScroll: true });
  scrollTo(0, 0);
});

setUpFrame(PAGES);
listenForKeys(PAGES, searchBox(document.getElementById("search")));
update();
live.caller = await get("session");
follow(update);
