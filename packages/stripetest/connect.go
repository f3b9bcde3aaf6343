package stripetest

func (f *Fake) ownAccount(r request) Object {
	if r.connected {
		return f.find(r.owner.id)
	}
	return Object{"id": r.owner.id, "object": "account", "charges_enabled": true, "details_submitted": true, "business_profile": Object{"name": "Example shop"}}
}

func (f *Fake) createAccount(r request) Object {
	if r.owner != ownerOf(PlatformKey) {
		return invalid("", "You can only create new accounts if you've signed up for Connect.")
	}
	return f.add(r.owner, "account", "acct", Object{"type": r.form.Get("type"), "metadata": r.metadata(), "charges_enabled": false, "details_submitted": false})
}

func (f *Fake) createAccountLink(r request) Object {
	account, found := f.owned(r, "account", "account", r.form.Get("account"))
	if !found {
		return account
	}
	account["_return_url"] = r.form.Get("return_url")
	return Object{"object": "account_link", "url": f.URL + "/onboard/" + account.ID()}
}

// Onboard gives Stripe an account's details, and returns where it leads back to.
func (f *Fake) Onboard(id string) string {
	defer f.lock()()
	account := f.find(id)
	account["charges_enabled"], account["details_submitted"] = true, true
	return account.Text("_return_url")
}
