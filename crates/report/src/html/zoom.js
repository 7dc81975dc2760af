// Zoom and pan for the large figures. All the scenes of one figure share a view.
const DEEPEST = 64;
for (const figure of document.querySelectorAll("section > figure")) {
  const scenes = [...figure.querySelectorAll(".scene")];
  if (!scenes.length) continue;
  const { width, height } = scenes[0].viewBox.baseVal;
  let zoom = 1, left = 0, top = 0;

  // Lines and text keep their size on the screen.
  const sizes = [];
  for (const scene of scenes) {
    sizes.push([scene, "font-size", scene.parentNode.getAttribute("font-size")]);
    for (const name of ["stroke-width", "stroke-dasharray"])
      for (const element of scene.querySelectorAll(`[${name}]`))
        sizes.push([element, name, element.getAttribute(name)]);
  }

  const bar = document.createElement("span");
  bar.className = "zoom";
  figure.insertBefore(bar, figure.querySelector(":scope > svg, figcaption"));
  const button = (text, title, action) => {
    const element = Object.assign(document.createElement("button"), { textContent: text, title });
    element.addEventListener("click", action);
    return bar.appendChild(element);
  };
  const closer = button("+", "Zoom in; or double-click, or scroll with Ctrl held", () => scale(2));
  const farther = button("−", "Zoom out", () => scale(0.5));
  const whole = button("fit", "Show everything", () => scale(0));

  const show = () => {
    left = Math.max(0, Math.min(left, width - width / zoom));
    top = Math.max(0, Math.min(top, height - height / zoom));
    for (const scene of scenes)
      scene.setAttribute("viewBox", [left, top, width / zoom, height / zoom].join(" "));
    figure.classList.toggle("zoomed", zoom > 1);
    closer.disabled = zoom === DEEPEST;
    farther.disabled = whole.disabled = zoom === 1;
  };
  // Zooms about the point at these shares of the scene's width and height.
  const scale = (factor, [x, y] = [0.5, 0.5]) => {
    const next = Math.max(1, Math.min(zoom * factor, DEEPEST));
    left += x * width * (1 / zoom - 1 / next);
    top += y * height * (1 / zoom - 1 / next);
    zoom = next;
    for (const [element, name, value] of sizes)
      element.setAttribute(name, value.split(" ").map((length) => length / zoom).join(" "));
    show();
  };

  for (const picture of scenes.map((scene) => scene.parentNode)) {
    const place = (event) => {
      const point = new DOMPoint(event.clientX, event.clientY);
      const { x, y } = point.matrixTransform(picture.getScreenCTM().inverse());
      return [x / width, y / height];
    };
    let grip = null;
    picture.addEventListener("dblclick", (event) => scale(event.shiftKey ? 0.5 : 2, place(event)));
    picture.addEventListener("wheel", (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      scale(Math.exp(-Math.max(-30, Math.min(event.deltaY, 30)) / 100), place(event));
    }, { passive: false });
    picture.addEventListener("pointerdown", (event) => {
      grip = place(event);
      picture.setPointerCapture(event.pointerId);
    });
    picture.addEventListener("lostpointercapture", () => (grip = null));
    picture.addEventListener("pointermove", (event) => {
      if (!grip) return;
      const now = place(event);
      left -= (now[0] - grip[0]) * width / zoom;
      top -= (now[1] - grip[1]) * height / zoom;
      grip = now;
      show();
    });
  }
  show();
}
