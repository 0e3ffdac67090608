// The language switch keeps the reader's place, and a command can be copied.
(() => {
  "use strict";
  function place() {
    const visible = (element) => {
      const box = element.getBoundingClientRect();
      return element.checkVisibility() && box.top >= 0 && box.top < innerHeight;
    };
    const target = document.querySelector(":target");
    if (target && visible(target)) return location.hash;
    if (scrollY === 0) return "";
    const marks = [...document.querySelectorAll("main [id]:not(.calculator, .calculator *)")].filter((mark) => mark.checkVisibility());
    const mark = marks.find(visible) ?? marks.findLast((each) => each.getBoundingClientRect().top < 0);
    return mark ? `#${mark.id}` : "";
  }
  const other = document.querySelector(".language");
  const page = other.getAttribute("href");
  for (const event of ["pointerdown", "click"]) {
    other.addEventListener(event, () => other.setAttribute("href", page + location.search + place()));
  }

  for (const button of document.querySelectorAll("button.copy")) {
    const code = button.previousElementSibling;
    button.hidden = false;
    button.addEventListener("click", async () => {
      getSelection().selectAllChildren(code);
      try {
        await navigator.clipboard.writeText(code.textContent);
        button.textContent = button.dataset.done;
      } catch {
        // The text stays selected, to be copied by hand.
      }
    });
  }
})();
