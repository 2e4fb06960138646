package sheet

import (
	"cmp"
	"regexp"
	"slices"

	"github.com/relayplan/relayplan/model"
)

// kind is what a row stands for.
type kind byte

const (
	kindSensor kind = iota
	kindRelay
	kindBase
)

const existingNames = "existing existingrelay installed bestand bestehend vorhanden existant existente esistente bestaand"

var (
	baseWords = words("base basestation bs sink gateway basis basisstation stationdebase estaciónbase passerelle")
	// Meshtastic's and MeshCore's nodes count as relays only if forwarding is their job.
	relayWords  = words("relay repeater router relais relé repetidor ripetitore routerclient routerlate existing existingrelay")
	sensorWords = words(`sensor node mote capteur sensore czujnik enddevice endnode
		client clientmute clienthidden clientbase tracker tak taktracker lostandfound
		companion companionradio chat chatnode room roomserver`)
	existingWords = words(existingNames)

	// otherKinds name columns that give the role only if all their values are roles.
	otherKinds = words("type kind typ tipo soort role category class function mode art kategorie funktion catégorie fonction categoría función")
)

// The numbers under which the two mesh firmwares store their roles.
var (
	meshCoreCodes   = map[string]string{"1": "companion", "2": "repeater", "3": "room server", "4": "sensor"}
	meshtasticCodes = map[string]string{
		"0": "client", "1": "client_mute", "2": "router", "3": "router_client", "4": "repeater", "5": "tracker", "6": "sensor",
		"7": "tak", "8": "client_hidden", "9": "lost_and_found", "10": "tak_tracker", "11": "router_late", "12": "client_base",
	}
	meshtasticID = regexp.MustCompile(`^![0-9a-f]{8}$`)
)

// findKindCodes lets numbers stand for roles if the other columns show whose export this is.
func (l *layout) findKindCodes(body []Row) {
	if !always(body, l.column[roleKind], func(text string) bool { return meshtasticCodes[text] != "" }) {
		return
	}
	for i, h := range l.headings {
		switch {
		case slices.Equal(h.words, []string{"adv", "lat"}):
			l.kindCodes = meshCoreCodes
			l.warnf("the numbers in column %s were read as MeshCore's node types, of which 2 is a relay", l.columnName(l.column[roleKind]))
		case !l.hasLooseKinds() && always(body, i, meshtasticID.MatchString):
			l.kindCodes = meshtasticCodes
			l.warnf("the numbers in column %s were read as Meshtastic's roles, of which 2, 3, 4 and 11 are relays", l.columnName(l.column[roleKind]))
		default:
			continue
		}
		return
	}
}

// kindOf reads a folded word.
func kindOf(word string) (k kind, ok bool) {
	switch {
	case baseWords[word]:
		return kindBase, true
	case relayWords[word], isAdded(word):
		return kindRelay, true
	}
	return kindSensor, sensorWords[word]
}

// isAdded reports whether the word is the role of a relay in a written plan.
func isAdded(word string) bool { return word == string(model.First) || word == string(model.Second) }

func isKind(text string) bool {
	_, ok := kindOf(fold(text))
	return ok
}

// isInfrastructure reports whether text names a relay or a base.
func isInfrastructure(text string) bool {
	k, _ := kindOf(fold(text))
	return k != kindSensor
}

// nameKind chooses the column of roles, and a spare that speaks where that one is empty.
func (l *layout) nameKind(body []Row) {
	columns := l.candidates(roleKind, nil)
	if len(columns) > 1 {
		all := columns
		columns = l.thatEverHold(all, isInfrastructure)
		if len(columns) == 0 {
			columns = prefer(all, func(i int) bool { return sometimes(body, i, isKind) })[:1]
		}
		columns = l.withoutCopies(prefer(columns, func(i int) bool { return always(body, i, isKind) }))
	}
	// A column whose values are all roles beats one that only has the name.
	if l.chosen[roleKind] == "" && (columns == nil || !sometimes(body, columns[0], isKind)) {
		for i, h := range l.headings {
			if l.isFree(i) && h.has(otherKinds) && always(body, i, isKind) && isMixed(body, i) {
				columns = []int{i}
				break
			}
		}
	}
	l.take(roleKind, columns)
	l.findKindCodes(body)
	if spare := l.candidates(roleKind, nil); len(spare) > 0 && !l.opt.Sites && !l.hasLooseKinds() {
		l.spareKind = spare[0]
	}
}

// isMixed reports whether a column names both sensors and other devices.
func isMixed(body []Row, column int) bool {
	return sometimes(body, column, isInfrastructure) && sometimes(body, column, func(text string) bool { return sensorWords[fold(text)] })
}

// hasLooseKinds reports whether the role column may hold other words too, as "type" does.
func (l *layout) hasLooseKinds() bool {
	return l.heading(roleKind).rank(roleKind) == 1
}

// kindText returns a row's role as written, and whether it comes from the spare column.
func (l *layout) kindText(row Row) (text string, spare bool) {
	text = row.at(l.column[roleKind])
	if isAbsent(text) {
		return row.at(l.spareKind), true
	}
	return cmp.Or(l.kindCodes[text], text), false
}

func (r *reader) kind(row Row) (kind, error) {
	text, spare := r.kindText(row)
	if text == "" {
		return kindSensor, nil
	}
	word := fold(text)
	if isAdded(word) {
		r.remark(row.Line, "relays that an earlier plan added were read as existing ones; to plan afresh, give the sensors' own file")
	}
	k, ok := kindOf(word)
	switch {
	case ok:
	case !spare && !r.hasLooseKinds():
		return 0, errorf(r.place(row.Line, roleKind), "%s is not sensor, relay or base; --columns role=none ignores the column", quote(text))
	case slices.ContainsFunc(splitWords(text), func(w string) bool { return baseWords[w] || relayWords[w] }):
		r.remark(row.Line, `read as a sensor, though its type speaks of a relay or a base; if it is one, write just "relay" or "base"`)
	}
	return k, nil
}

// standing is what a row of sites says is there already.
type standing byte

const (
	nothing standing = iota
	maybeRelay
	existingRelay
)

func (r *reader) standing(row Row) standing {
	text, _ := r.kindText(row)
	switch word := fold(text); {
	case existingWords[word]:
		return existingRelay
	case relayWords[word]:
		return maybeRelay
	case baseWords[word]:
		r.remark(row.Line, "read as a site and not as a base station, which the sensors' file or --base gives")
	}
	return nothing
}
