"""The tab that sets a model beside its paper."""

from playwright.sync_api import expect

from engine.analysis.replicate import abstract_claims, counts, ledger


def test_the_abstract_leads_and_the_rows_fold_away(visit):
    page, entries = visit("?model=hours&tab=paper").page, ledger("hours")
    expect(page.locator(".abstract > li p")).to_have_text([claim.says for claim in abstract_claims("hours", entries)])
    expect(page.locator(".ledger tbody tr:visible")).to_have_count(0)
    page.get_by_text("Directions:").click()
    expect(page.locator(".ledger tbody tr:visible")).to_have_count(counts(entries)["direction"].total)
