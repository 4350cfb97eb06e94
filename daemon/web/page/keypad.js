import { find } from "./dom.js";

/**
 * While the keypad has the focus, the arrow keys and Escape press their like.
 * @param {(key: string) => void} press
 */
export function connectKeypad(press) {
  const keypad = find("keypad", HTMLElement);
  const buttons = [...keypad.querySelectorAll("button")];
  for (const button of buttons) button.addEventListener("click", () => press(button.value));
  keypad.addEventListener("keydown", (event) => {
    const key = event.key.replace("Arrow", "");
    if (key === "Enter" || event.altKey || !buttons.some((button) => button.value === key)) return;
    event.preventDefault();
    press(key);
  });
}
