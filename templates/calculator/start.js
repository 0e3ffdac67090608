// Wiring the form to the page. A provision's own script calls this with its editions, the latest last.

window.kiteiCalculator = (compiled, plotted) => {
  const PLOT_PAUSE = 40;
  const editions = compiled.map(([on, description, form], number) => {
    return { on, number, latest: number === compiled.length - 1, checker: new Checker(description, form) };
  });
  const plots = plotted.map((plot) => new LivePlot(plot, editions.at(-1).checker));
  const mostItems = Math.max(0, ...editions.at(-1).checker.description.inputs.map((step) => step.most ?? 0));
  let plotting;

  function otherVerdicts(checker, member, verdict) {
    const readings = checker.description.inputs.filter((step) => step.role === "reading" && !step.within);
    const under = (step, code) => checker.form(Object.assign([...member.held], { [step.slot]: code }), OPERATIONS).verdict[0];
    const found = readings.flatMap((step) => step.choice.names.map((_, code) => VERDICTS[under(step, code)]));
    return [...new Set(found)].filter((other) => other !== verdict);
  }

  function judge(strays) {
    const typed = asMember();
    const edition = typed.on ? editions.find(({ on }) => on === typed.on) : editions.at(-1);
    const { checker } = edition ?? editions.at(-1);
    const named = fieldsByName(checker, typed.inputs);
    withdraw();
    try {
      if (strays.length || !edition) throw unknownInput(strays[0] ?? EDITION, checker.inputs, null);
      if (!Object.keys(typed.inputs).length && checker.inputs.size) {
        markFields(named, []);
        say("", part("empty"));
        return {};
      }
      const member = checker.read(typed.inputs);
      const result = checker.check(member);
      showResult(edition, result, named, otherVerdicts(checker, member, result.verdict));
      if (edition.latest) showBesideFormulas(checker, member, result);
      return { typed, verdict: result.verdict, member: edition.latest ? member : undefined };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      showRefusal(error.errors, named);
      return {};
    }
  }

  function tell(typed) {
    piece("member-file").disabled = !typed;
    root.member = typed; // for the served page, which asks the server for its trace
    root.dispatchEvent(new Event("judged"));
  }

  function update(strays = []) {
    const { typed, verdict, member } = judge(strays);
    tell(typed);
    clearTimeout(plotting);
    plotting = setTimeout(() => plots.forEach((plot) => (location.search ? plot.draw(member, verdict) : plot.restore())), PLOT_PAUSE);
  }

  function remember(query) {
    try {
      history.replaceState(null, "", location.pathname + (query && `?${query}`));
    } catch {
      // A browser may refuse so many changes, or so long an address. The member file still holds it all.
    }
  }

  function edited() {
    remember(asQuery() || `${MEMBER_ID}=`);
    update();
  }

  const fromAddress = () => update(fillFrom(location.search || root.dataset.example, mostItems));
  let address = location.search;
  addEventListener("popstate", () => address !== location.search && fromAddress());
  root.addEventListener("judged", () => (address = location.search));
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("compositionend", edited);
  form.addEventListener("input", (event) => {
    if (!event.isComposing) return edited();
    withdraw();
    tell(undefined);
  });
  form.addEventListener("click", ({ target }) => {
    const list = target.closest("[data-list]");
    if (target.matches(".add")) ownFields(addItem(list))[0].focus();
    else if (target.matches(".remove")) {
      target.closest(".one-item").remove();
      list.querySelector(".add").focus();
    } else return;
    edited();
  });
  form.addEventListener("focusin", ({ target }) => {
    if (target.getBoundingClientRect().bottom + 24 > piece("status").getBoundingClientRect().top) target.scrollIntoView({ block: "center" });
  });
  piece("example")?.addEventListener("click", () => {
    remember("");
    fromAddress();
  });
  piece("clear").addEventListener("click", () => {
    fillFrom("", mostItems);
    edited();
  });
  piece("member-file").addEventListener("click", () => saveMemberFile(asMember()));
  root.hidden = false;
  fromAddress();
};
