"""Run as a script: reads a PDF on standard input, and writes its first page as a PPM picture.

PDFium cannot be shared between threads or interrupted, and sets no bound on its time or memory.
"""

import sys

import pypdfium2


def main() -> None:
    longest_side_px = int(sys.argv[1])
    with pypdfium2.PdfDocument(sys.stdin.buffer.read()) as pdf:
        page = pdf[0]
        page.render(scale=longest_side_px / max(page.get_size())).to_pil().save(sys.stdout.buffer, "ppm")


if __name__ == "__main__":
    main()
