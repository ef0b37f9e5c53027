// Turns away what is over the limits before any of it is sent, and shows a long upload's progress.
// The form works without this, and the server checks the same limits.
(() => {
  const FORM = "form[data-meter-upload]";

  function problemWith(input) {
    const { mostBytes, mostFiles, limit } = input.dataset;
    const files = [...input.files];
    if (files.length > Number(mostFiles)) {
      return `Choose at most ${mostFiles} files at once, or put them in a ZIP.`;
    }
    if (files.reduce((bytes, file) => bytes + file.size, 0) > Number(mostBytes)) {
      return `That is over the limit of ${limit}. Compress it as ZIP, or split it by meter or by year.`;
    }
    return "";
  }

  function send(form) {
    const progress = form.querySelector("progress");
    const setBusy = (busy) => {
      form.querySelector("button").disabled = busy;
      progress.parentElement.hidden = !busy;
    };
    const request = new XMLHttpRequest();
    request.upload.addEventListener("progress", (event) => {
      progress.value = event.loaded / event.total;
    });
    request.addEventListener("loadend", () => {
      setBusy(false);
      const refusal = request.response?.querySelector("#main");
      if (request.responseURL && request.responseURL !== form.action) {
        window.location.assign(request.responseURL);
      } else if (refusal) {
        document.querySelector("#main").replaceWith(refusal);
      } else {
        form.submit(); // The connection failed. The browser tries once more, and says why if it can't.
      }
    });
    request.open("POST", form.action);
    request.responseType = "document";
    request.send(new FormData(form));
    setBusy(true);
  }

  // A page that is redrawn in place runs this script again.
  if (document.documentElement.hasAttribute("data-meter-upload")) return;
  document.documentElement.setAttribute("data-meter-upload", "");

  document.addEventListener("change", ({ target }) => {
    if (target.matches(`${FORM} [type=file]`)) {
      target.setCustomValidity(problemWith(target));
      target.reportValidity();
    }
  });
  document.addEventListener("submit", (event) => {
    if (event.target.matches(FORM)) {
      event.preventDefault();
      send(event.target);
    }
  });
})();
