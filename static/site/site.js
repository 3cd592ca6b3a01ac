// Small conveniences for every page. Each page works without them.
document.documentElement.classList.add("scripted");

function closeMenus(except) {
  for (const menu of document.querySelectorAll("details.menu[open]")) {
    if (menu !== except) menu.open = false;
  }
}

document.addEventListener("click", async ({ target }) => {
  closeMenus(target.closest("summary")?.parentElement);
  const copy = target.closest("[data-copy]");
  if (!copy) return;
  const input = document.getElementById(copy.dataset.copy);
  input.select();
  try {
    await navigator.clipboard.writeText(input.value);
    copy.textContent = "Copied";
  } catch {
    copy.textContent = "Now press Ctrl+C";
  }
});

document.addEventListener("keydown", ({ key, target }) => {
  if (key !== "Escape") return;
  target.closest("details.menu")?.querySelector("summary").focus();
  closeMenus();
});
