const form = document.querySelector("form");
const error = document.querySelector(".error");

async function signIn(secret, refusal) {
  try {
    const reply =
      await fetch("api/v1/session", { method: "POST", headers: { Authorization: `Bearer ${secret.replace(/[^!-~]/g, "?")}` } });
    if (reply.ok) {
      location.reload();
    } else {
      error.textContent = reply.status === 401 ? refusal : (await reply.json()).detail;
    }
  } catch {
    error.textContent = "The appliance does not answer.";
  }
}

function useLink() {
  if (location.hash.startsWith("#code=")) {
    const code = location.hash.slice("#code=".length);
    history.replaceState(null, "", location.pathname);
    signIn(code, "This link has been used or has expired.");
  }
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  signIn(form.elements.token.value.trim(), "That is not the token.");
});
addEventListener("hashchange", useLink);
document.documentElement.dataset.theme = localStorage.getItem("theme") ?? "";
useLink();
