/**
 * Posts a form without leaving the page, and shows the shop's answer beside its button.
 * @param {HTMLFormElement} form
 * @param {HTMLOutputElement} output
 */
async function submit(form, output) {
  output.value = "Working…";
  try {
    const response = await fetch(form.action, { method: "POST" });
    output.value = response.ok ? await response.text() : `The shop answered ${response.status}.`;
  } catch {
    output.value = "The shop does not answer. Is it still running?";
  }
}

for (const form of document.querySelectorAll("form")) {
  const output = form.querySelector("output");
  if (!output) continue;
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    void submit(form, output);
  });
}
