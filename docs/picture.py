"""Prints the release binary's screen as SVG, for the README. It needs tmux."""

import html
import os
import re
import subprocess
import tempfile
import time
from dataclasses import dataclass, replace

COLUMNS, ROWS, WIDTH, HEIGHT = 116, 28, 9, 18
# Ask for seven tokens, go to the samples, keep two, and show another.
KEYS = ["Tab", *["Down"] * 5, "7", "Down", "7", "BTab", "BTab", "5", "Space", "Down", "Down", "Space", "Down", "Enter"]


@dataclass(frozen=True)
class Style:
    foreground: int = 253
    background: int = 234
    is_bold: bool = False


def colour(index: int) -> str:
    """The value of one of xterm's colours from 16 on."""
    if index >= 232:
        return "#" + f"{8 + 10 * (index - 232):02x}" * 3
    levels = ((index - 16) // 36, (index - 16) // 6 % 6, (index - 16) % 6)
    return "#" + "".join(f"{55 + 40 * level if level else 0:02x}" for level in levels)


def restyled(style: Style, code: str) -> Style:
    for part in re.findall(r"[34]8;5;\d+|\d+", code):
        if ";" in part:
            index = int(part[5:])
            style = replace(style, foreground=index) if part[0] == "3" else replace(style, background=index)
        elif part in ("0", "1"):
            style = Style() if part == "0" else replace(style, is_bold=True)
    return style


def capture() -> str:
    with tempfile.TemporaryDirectory() as folder:
        tmux = ["tmux", "-u", "-S", os.path.join(folder, "socket")]
        program = f"XDG_CONFIG_HOME={folder} XDG_STATE_HOME={folder} target/release/gramlab math --seed 12"
        subprocess.run([*tmux, "new-session", "-d", "-x", str(COLUMNS), "-y", str(ROWS), program], check=True)
        for key in KEYS:
            time.sleep(0.2)
            subprocess.run([*tmux, "send-keys", key], check=True)
        time.sleep(0.5)
        screen = subprocess.check_output([*tmux, "capture-pane", "-e", "-p"], text=True)
        subprocess.run([*tmux, "kill-server"], check=True)
        return screen


def main() -> None:
    size = f'viewBox="-6 -4 {COLUMNS * WIDTH + 12} {ROWS * HEIGHT + 8}"'
    font = 'font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="15"'
    print(f'<svg xmlns="http://www.w3.org/2000/svg" {size} {font}>')
    print(f'<rect x="-6" y="-4" width="100%" height="100%" rx="6" fill="{colour(234)}"/>')
    style = Style()
    for row, line in enumerate(capture().splitlines()):
        column = 0
        for code, text in re.findall(r"\x1b\[([\d;]*)m|([^\x1b]+)", line):
            style = restyled(style, code)
            x, y, width = column * WIDTH, row * HEIGHT, len(text) * WIDTH
            if text and style.background != 234:
                print(f'<rect x="{x}" y="{y}" width="{width}" height="{HEIGHT}" fill="{colour(style.background)}"/>')
            if text.strip():
                weight = ' font-weight="bold"' if style.is_bold else ""
                # Some viewers drop the spaces at the ends of a text.
                start = x + (len(text) - len(text.lstrip())) * WIDTH
                place = f'x="{start}" y="{y + 14}" textLength="{len(text.strip()) * WIDTH}"'
                spaced = html.escape(text.strip()).replace(" ", "\N{NO-BREAK SPACE}")
                print(f'<text {place} fill="{colour(style.foreground)}"{weight}>{spaced}</text>')
            column += len(text)
    print("</svg>")


if __name__ == "__main__":
    main()
