"""The words in a table's cells: units, times, days, statuses, depots, totals and footers.

They are English, German, French, Spanish and Polish, and are written as `words_of` gives them:
in lower case, and without accents.
"""

from __future__ import annotations

import re
import unicodedata
from typing import TypeVar

_Value = TypeVar("_Value")


def words_of(text: str) -> list[str]:
    text = text[:200].casefold()
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text.replace("ł", "l"))
        text = "".join(c for c in letters if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+", text)


def spelling(text: object) -> str:
    return "".join(words_of(str(text)))


def spellings_in(listing: str) -> set[str]:
    """Of each line, and each item between commas or semicolons. It is quick on a whole column."""
    letters = unicodedata.normalize("NFKD", listing.casefold().replace("ł", "l"))
    return set(re.sub(r"[^\w\n,;]+|_", "", letters).replace(",", " ").replace(";", " ").split())


def flag_name(title: str) -> str:
    """What a column of yes and no is about: Chilled, for "Chilled? (Y/N)"."""
    name = re.sub(r"(?i)(?:[(\[][^()\[\]]*[)\]]|\by/n)$", "", title[:100].strip(" ?:*"))
    return name.strip(" ?:*") or title


def word_set(words: str) -> frozenset[str]:
    return frozenset(words.split())


def _by_word(groups: dict[_Value, str]) -> dict[str, _Value]:
    return {word: value for value, words in groups.items() for word in words.split()}


def _numbered(*groups: str) -> dict[str, int]:
    return _by_word(dict(enumerate(groups)))


MINUTES_IN = _by_word(
    {
        1 / 60: "s sec secs second seconds",
        1.0: "min mins minute minutes",
        60.0: "h hr hrs hour hours",
    }
)
TIME_UNITS = MINUTES_IN | _by_word(
    {
        1 / 60: "sek sekunde sekunden secondes seg segundos sekund sekundy",
        1.0: "minuten mn minuto minutos minut minuty",
        60.0: "std stunde stunden heures horas godz godzin",
    }
)
MONEY = word_set("eur usd gbp chf pln zl per")
# Between the commas stand the spellings of one unit.
_LOADS = (
    "kg kgs kilo kilos kilogram kilograms kilogramm, g gram grams gramm, lb lbs pound pounds, "
    "t ton tons tonne tonnes tonnen toneladas, l ltr litre litres liter liters litros litry "
    "litrow, m3 cbm, ldm, gal gallon gallons, ft3 cuft cbf, pc pcs piece pieces unit units item "
    "items ea st stk stuck stueck ud uds unidades szt sztuk, pal plt pallet pallets palette "
    "paletten palettes palet palets paleta palety, box boxes carton cartons karton kartons caja "
    "cajas, crate crates kiste kisten caisse caisses, parcel parcels package packages paket pakete "
    "colis paquete paquetes paczka paczki, tray trays, bag bags, case cases, tote totes, cage "
    "cages rollcage rollcages rollcontainer rolli rollis, drum drums barrel barrels keg kegs fass "
    "faesser fasser, seat seats passenger passengers"
)
LOAD_UNITS = {word: words.split()[0] for words in _LOADS.split(",") for word in words.split()}
# What a unit or a title measures, where several words measure the same.
QUANTITIES = _by_word(
    {
        "weight": "kg g t lb weight gewicht poids peso waga masa",
        "volume": "l m3 gal ft3 volume cube volumen objetosc",
    }
)
TONNES_IN = _by_word({1.0: "t to ton tons tonne tonnes", 1e-3: "kg kgs", 0.00045359237: "lb lbs"})
METRES_IN = _by_word(
    {1.0: "m metre metres meter meters", 0.01: "cm", 0.001: "mm", 0.3048: "ft feet"}
)
DEGREES = word_set("deg degree degrees decimal dd wgs84 grad degres grados stopnie")
KILOMETRES = word_set("km kms kilometre kilometres kilometer kilometers")
SPEED_UNITS = {"kmh": 1.0, "kph": 1.0, "kmph": 1.0, "kmhr": 1.0, "kmperhour": 1.0, "mph": 1.609344}
CLOCK_FORMATS = word_set("hh mm ss yyyy dd 24h time clock uhr uhrzeit heure hora godzina")

NAMED_HOURS = _by_word(
    {
        12: "noon midday mittag midi mediodia poludnie",
        0: "midnight mitternacht minuit medianoche polnoc",
    }
)
OCLOCK = ("uhr", "o'clock", "o\u2019clock", "h", "hr", "hrs", "hs", "heures", "horas", "godz")
RANGE_STARTS = word_set(
    "from between von ab zwischen de desde entre od after nach apres despues po"
)
RANGE_ENDS = word_set("to until till before by bis vor a à hasta avant antes do przed")
RANGE_JOINS = word_set("and und et y")
RANGE_ALTERNATIVES = word_set("or oder ou o i lub oraz")
ANY_TIME = word_set(
    "any anytime allday none na 247 24h ganztags ganztagig jederzeit egal toutelajournee "
    "todoeldia calydzien daily taglich"
)
PARTS_OF_DAY = word_set(
    "am pm morning mornings afternoon afternoons evening night vormittag vormittags nachmittag "
    "nachmittags morgens abends matin midi soir manana tarde rano poludniu wieczorem"
)
WEEKDAYS = _numbered(
    "monday mon mo montag lundi lun lunes poniedzialek pon pn",
    "tuesday tue tues tu dienstag di mardi mar martes wtorek wt",
    "wednesday wed we mittwoch mi mercredi mer miercoles mie sroda sr",
    "thursday thu thur thurs th donnerstag do jeudi jeu jueves jue czwartek czw",
    "friday fri fr freitag vendredi ven viernes vie piatek pt",
    "saturday sat sa samstag samedi sam sabado sab sobota sob",
    "sunday sun su sonntag so dimanche dim domingo dom niedziela nd",
)
# By the start of their names.
MONTHS = _numbered(
    *("jan ene sty", "feb fev lut", "mar mrz", "apr avr abr kwi", "may mai maj", "jun juin cze"),
    *("jul juil lip", "aug aou ago sie", "sep wrz", "oct okt paz", "nov lis", "dec dez dic gru"),
)

DEPOTS = word_set(
    "depot warehouse lager zentrallager hauptlager betriebshof entrepot almacen deposito magazyn "
    "baza"
)
# In the name of a first row, these too set it apart from the customers.
BASES = DEPOTS | word_set("hq base hub yard garage home start origin zentrale")
DEPOT_SHEETS = DEPOTS | word_set("depots warehouses yards hubs bases entrepots almacenes magazyny")
FLEET_SHEETS = word_set(
    "vehicles fleet fahrzeuge fuhrpark flotte vehicules vehiculos flota pojazdy"
)
PICKUPS = word_set(
    "pickup pickups collection collections abholung abholmenge enlevement collecte recogida odbior"
)
# The marks of a row's direction, and whether each is a pickup.
DIRECTIONS = _by_word(
    {
        True: " ".join(PICKUPS)
        + " collect pick return ruckholung ramassage retiro p pu pk c col coll",
        False: "delivery deliveries deliver drop dropoff lieferung zustellung anlieferung "
        "livraison entrega dostawa d del do dl",
    }
)
YES = word_set("yes y x true 1 ja j oui si tak wahr vrai") | {"\u2713", "\u2714"}
NO = word_set("no n false 0 none nein non nie falsch faux")
# From the lowest rank to the highest. An empty cell has the second.
PRIORITY_RANKS = _numbered(
    "low niedrig gering basse faible baja niski",
    "normal medium standard mittel moyenne normale media sredni normalny",
    "high hoch haute elevee alta wysoki",
    "urgent critical dringend kritisch urgente critique critica pilny krytyczny",
)
# Only words that leave no doubt. "Shipped" or "closed" could be either, and so are asked about.
STATUSES = _by_word(
    {
        "cancelled": "cancelled canceled cancel void voided deleted storniert storno annule "
        "annulee cancelado cancelada anulado anulada anulowane anulowany anulowano",
        "on hold": "onhold hold held suspended blocked postponed gesperrt zuruckgestellt "
        "suspendu suspendue bloque bloquee retenido suspendido bloqueado wstrzymane wstrzymany",
        "delivered": "delivered completed complete done served geliefert zugestellt ausgeliefert "
        "erledigt livre livree termine terminee entregado entregada completado dostarczone "
        "dostarczony dostarczono zrealizowane",
        "open": "open new pending confirmed planned unplanned scheduled unscheduled ready released "
        "active approved accepted booked packed unfulfilled unassigned todeliver intransit "
        "outfordelivery offen neu bestatigt geplant freigegeben bereit ouvert ouverte nouveau "
        "nouvelle confirme confirmee planifie pret prete alivrer abierto nuevo pendiente "
        "confirmado planificado listo otwarte nowe nowy potwierdzone zaplanowane gotowe",
    }
)
# Whether a vehicle or a depot can be used, beside yes and no.
IN_SERVICE = _by_word(
    {
        True: "available active ok ready inservice working onroad operational enabled aktiv "
        "verfugbar disponible actif activo dostepny aktywny",
        False: "unavailable notavailable inactive outofservice offroad offtheroad off vor "
        "maintenance inmaintenance repair inrepair workshop inworkshop garage broken sold disabled "
        "sick holiday inaktiv werkstatt defekt reparatur indisponible atelier panne inactivo "
        "taller averiado niedostepny warsztat awaria",
    }
)
NO_NEEDS = word_set(
    "ambient dry none na normal standard regular any roomtemperature trocken ungekuhlt keine "
    "ambiant ambiante sec aucun ambiente seco ninguno suche suchy brak"
)
NO_LIMIT = word_set("unlimited nolimit any inf infinity")
TOTALS = word_set(
    "total totals subtotal sum summe gesamt gesamtsumme zwischensumme insgesamt somme totaux suma "
    "razem ogolem lacznie"
)
# What a spreadsheet leaves in a cell that it could not work out.
FAILED_CELL = re.compile(r"^#(N/?[AV]|[A-Z/0]+[!?])$|\bformula\b")
FOOTERS = word_set(
    "printed generated exported created updated prepared page source note notes end report "
    "confidential copyright gedruckt erstellt stand seite quelle hinweis imprime genere impreso "
    "generado pagina fuente wydrukowano wygenerowano strona zrodlo"
)
