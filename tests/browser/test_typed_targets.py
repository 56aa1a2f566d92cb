from playwright.sync_api import expect


def test_goal_seek_takes_a_target_as_the_page_writes_it(visit):
    page = visit("?model=budget&tab=trade_offs")
    page.page.get_by_role("combobox", name="Goal").select_option(label="Women's pay (dollars a week)")
    page.page.get_by_role("combobox", name="By moving").select_option(label="Women's pay for like work (ψ)")
    for target, answer in (("1.400", "could mean 1.4 or 1400"), ("1,400", "brings “Women's pay” to 1,400")):
        page.page.get_by_label("Target value").fill(target)
        page.press("Find")
        expect(page.page.locator("#panel").get_by_text(answer)).to_be_visible()
    page.press("Move the slider there")
    expect(page.page.locator("#changes")).to_contain_text("Women's pay for like work")
