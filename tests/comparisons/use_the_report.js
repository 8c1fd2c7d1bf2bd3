const pause = () => new Promise(resolve => setTimeout(resolve, 20));

// Gives the first value of `read` that is not `old`.
async function changed(read, old) {
  while (read() === old) await pause();
  return read();
}

function set(input, value, event) {
  input.value = value;
  input.dispatchEvent(new Event(event));
}

async function valuesAt(section, x, y) {
  const image = section.querySelector("img[alt=Actual]");
  const output = section.querySelector(".values");
  const box = image.getBoundingClientRect();
  const scale = box.width / image.naturalWidth;
  const place = { clientX: box.left + (x + 0.5) * scale, clientY: box.top + (y + 0.5) * scale };
  const before = output.value;
  image.dispatchEvent(new PointerEvent("pointermove", { ...place, bubbles: true }));
  return changed(() => output.value, before);
}

async function use() {
  const [ramp, depth, hostile] = document.querySelectorAll("section");
  console.log(`title: ${document.title}`);
  console.log(`name: ${hostile.querySelector("h2").textContent}`);
  console.log(`values: ${await valuesAt(ramp, 30, 3)}`);
  console.log(`floats: ${await valuesAt(depth, 1, 0)}`);

  set(ramp.querySelector(".zoom"), "16", "change");
  console.log(`zoom: ${[...ramp.querySelectorAll("img")].map(image => image.width).join(" ")}`);
  const frames = [...ramp.querySelectorAll(".frame")];
  frames[0].scrollLeft = 900;
  await changed(() => frames[2].scrollLeft, 0);
  console.log(`scrolled together: ${frames.map(frame => frame.scrollLeft).join(" ")}`);

  const styleOfTop = () => getComputedStyle(ramp.querySelector(".overlay img[alt=Actual]"));
  ramp.querySelector("button[value=wipe]").click();
  set(ramp.querySelector(".wipe input"), "25", "input");
  console.log(`wipe: ${styleOfTop().clipPath}`);
  ramp.querySelector("button[value=blink]").click();
  const opacity = () => styleOfTop().opacity;
  console.log(`blink: ${opacity()} ${await changed(opacity, "1")} ${await changed(opacity, "0")}`);

  set(document.querySelector("#search input"), "DEPTH.exr", "input");
  const shown = [...document.querySelectorAll("h2")].filter(heading => heading.checkVisibility());
  console.log(`filter: ${shown.map(heading => heading.textContent)}, ${document.querySelector("#search output").value}`);
}

addEventListener("load", () => use().catch(error => console.log(`${error}`)).finally(() => console.log("done")));
